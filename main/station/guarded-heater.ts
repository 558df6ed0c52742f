import type { ElementName, ElementPowers, Reading } from '../../shared/heater/heater.ts';
import { elementStates } from '../../shared/procedure/status.ts';
import type { ElementState } from '../../shared/procedure/test-runner.ts';
import type { Alarm } from '../../shared/procedure/vocabulary.ts';
import { type GuardConfig, guardForTest } from '../../shared/safety/config.ts';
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
import { HeaterPort, type Switchable } from './heater-port.ts';

/**
 * The only way in which a test or a check switches an element on. Each tick is `observe`, then `drive`; neither rejects. The caller
 * takes control of the heater first and hands it back afterwards.
 */
export class GuardedHeater {
  readonly config: GuardConfig;
  private current: GuardState;
  private readonly port: HeaterPort;

  constructor(
    private readonly heater: Switchable,
    tank: TankSpec,
    clock: Clock,
  ) {
    this.port = new HeaterPort(heater, clock);
    this.config = guardForTest({ tank, heater: heater.info });
    this.current = initialGuard(this.config, this.port.nowS());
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
    const look = await this.port.look();
    this.current = observeHeater(this.config, this.current, look);
    return look.reading;
  }

  /** Asks for heat, in watts (0 is off). A command that fails is sent again until a reading confirms it. */
  async drive(wantedW: ElementPowers): Promise<void> {
    const { state, commands } = driveElements(this.config, this.current, wantedW, this.port.nowS());
    this.current = state;
    await this.port.send(commands);
  }

  /** For the wiring check: one on-command with a lease of its own, if the guard grants it. True once it is taken. */
  async tryLease(element: ElementName, powerW: number, leaseS: number): Promise<boolean> {
    const { state } = driveElements(
      this.config,
      this.current,
      { lower: 0, upper: 0, [element]: powerW },
      this.port.nowS(),
    );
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
}
