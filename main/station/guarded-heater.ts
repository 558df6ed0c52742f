import { messageOf, UserError } from '../../shared/errors.ts';
import type { ElementName, ElementPowers, Heater, Reading } from '../../shared/heater/heater.ts';
import { elementStates } from '../../shared/procedure/status.ts';
import type { ElementState } from '../../shared/procedure/test-runner.ts';
import type { Alarm } from '../../shared/procedure/vocabulary.ts';
import { type GuardConfig, STALE_S } from '../../shared/safety/config.ts';
import {
  driveElements,
  type GuardState,
  initialGuard,
  observeHeater,
  rearmGuard,
  trippedAlarms,
} from '../../shared/safety/guard.ts';
import { nextLookInS } from '../../shared/safety/pace.ts';
import type { TankSpec } from '../../shared/tank/tank-spec.ts';
import type { Clock } from '../system/clock.ts';

export type Switchable = Pick<Heater, 'info' | 'read' | 'switchOn' | 'switchOff'>;

export function requireHonestClock(heater: Switchable, clock: Clock): void {
  if (heater.info.simulated || clock.speed === 1) return;
  throw new UserError(
    'input',
    `${heater.info.name} is a real heater, and only a simulated one runs fast. Leave out the speed.`,
  );
}

/**
 * The only way in which an element is switched on. Each tick is `observe`, then `drive`; neither rejects. The caller
 * takes control of the heater first and hands it back afterwards.
 */
export class GuardedHeater {
  readonly config: GuardConfig;
  private current: GuardState;
  private commandProblem: string | undefined;

  constructor(
    private readonly heater: Switchable,
    tank: TankSpec,
    private readonly clock: Clock,
    { selfClearing = false }: { selfClearing?: boolean } = {},
  ) {
    requireHonestClock(heater, clock);
    this.config = { tank, heater: heater.info, selfClearing };
    this.current = initialGuard(this.config, this.nowS());
  }

  get state(): GuardState {
    return this.current;
  }

  /** While there is any, nothing heats. */
  get alarms(): Alarm[] {
    return trippedAlarms(this.current);
  }

  get elements(): Record<ElementName, ElementState> {
    return elementStates(this.config, this.current);
  }

  /** The longest that the next tick may wait: short while a switch is changing or a lease is running. */
  get nextLookInS(): number {
    return nextLookInS(this.config, this.current);
  }

  /** Reads the heater. Null means that it did not answer. */
  async observe(): Promise<Reading | null> {
    let linkProblem: string | undefined;
    const askedS = this.nowS();
    const answer = await this.heater.read().catch((error: unknown) => {
      linkProblem = messageOf(error);
      return null;
    });
    // An answer from before the computer slept says nothing about now.
    const timeS = this.nowS();
    const reading = timeS - askedS > STALE_S ? null : answer;
    this.current = observeHeater(this.config, this.current, {
      timeS,
      reading,
      linkProblem,
      commandProblem: this.commandProblem,
    });
    return reading;
  }

  /** Asks for heat, in watts (0 is off). A command that fails is sent again until a reading confirms it. */
  async drive(wantedW: ElementPowers): Promise<void> {
    const { state, commands } = driveElements(this.config, this.current, wantedW, this.nowS());
    this.current = state;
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

  /** For the wiring check: one on-command with a lease of its own, if the guard grants it. True once it is taken. */
  async tryLease(element: ElementName, powerW: number, leaseS: number): Promise<boolean> {
    const { state } = driveElements(this.config, this.current, { lower: 0, upper: 0, [element]: powerW }, this.nowS());
    if (!state.switches.some((one) => one.element === element && one.commandedW > 0)) return false;
    this.current = state;
    return this.heater.switchOn(element, leaseS, powerW).then(
      () => true,
      () => false,
    );
  }

  /** Call it between ticks. A trip whose cause remains returns at the next `observe`. */
  rearm(): void {
    this.current = rearmGuard(this.current);
  }

  private nowS(): number {
    return this.clock.nowMs() / 1000;
  }
}
