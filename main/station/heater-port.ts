import { messageOf, UserError } from '../../shared/errors.ts';
import type { Heater } from '../../shared/heater/heater.ts';
import { STALE_S } from '../../shared/safety/config.ts';
import type { Look, SwitchCommand } from '../../shared/safety/guard.ts';
import type { Clock } from '../system/clock.ts';

export type Switchable = Pick<Heater, 'info' | 'read' | 'switchOn' | 'switchOff'>;

export function requireHonestClock(heater: Switchable, clock: Clock): void {
  if (heater.info.simulated || clock.speed === 1) return;
  throw new UserError(
    'input',
    `${heater.info.name} is a real heater, and only a simulated one runs fast. Leave out the speed.`,
  );
}

/** Carries looks from a heater to the guard, and the guard's commands back. A failure becomes part of the next look. */
export class HeaterPort {
  private commandProblem: string | undefined;

  constructor(
    private readonly heater: Switchable,
    private readonly clock: Clock,
  ) {
    requireHonestClock(heater, clock);
  }

  nowS(): number {
    return this.clock.nowMs() / 1000;
  }

  async look(): Promise<Look> {
    let linkProblem: string | undefined;
    const askedS = this.nowS();
    const answer = await this.heater.read().catch((error: unknown) => {
      linkProblem = messageOf(error);
      return null;
    });
    // An answer from before the computer slept says nothing about now.
    const timeS = this.nowS();
    return {
      timeS,
      reading: timeS - askedS > STALE_S ? null : answer,
      linkProblem,
      commandProblem: this.commandProblem,
    };
  }

  async send(commands: SwitchCommand[]): Promise<void> {
    this.commandProblem = undefined;
    for (const command of commands) {
      const sent =
        command.action === 'on'
          ? this.heater.switchOn(command.element, command.leaseS, command.powerW)
          : this.heater.switchOff(command.element);
      await sent.catch((error: unknown) => {
        this.commandProblem = messageOf(error);
      });
    }
  }
}
