import type { NodeRole } from '../log/log.ts';

export const ELEMENTS = ['lower', 'upper'] as const;
export type ElementName = (typeof ELEMENTS)[number];
export type ElementPowers = Record<ElementName, number>;

export const LONGEST_LEASE_S = 120;

/** One look at a heater. Null means that there is no fresh value: missing, stale, retained or not wired. */
export interface Reading {
  nodesC: Record<NodeRole, number | null>;
  /** In the order of `HeaterInfo.tankSensors`. */
  tankC: (number | null)[];
  ambientC: number | null;
  inletC: number | null;
  flowLMin: number | null;
  /** Measured, never commanded. `total` is one meter for the whole heater. */
  powerW: Record<ElementName | 'total', number | null>;
  /** As the device reports them. Under `single-relay` wiring both show the one relay. */
  switchedOn: Record<ElementName, boolean | null>;
  /** Switches that their device has opened on its own protection, each with the cause, such as "overpower". */
  protections?: Partial<Record<ElementName, string>>;
  /** Why the device's timer for a return to the heater's own thermostats could not be set or stopped. */
  fallbackProblem?: string;
  /** Why values are missing, in words for the user. */
  faults?: string[];
}

/** A timer that a link claims. Each on-command sets its length, unless that is fixed on the device. */
export interface LeaseTimer {
  fixedS?: number;
}

export interface HeaterInfo {
  /** The same each time that this heater is reached: a serial number or MAC address where there is one. */
  id: string;
  name: string;
  simulated: boolean;
  /** `leased`: the device itself ends an on-command. `unleased`: it does not. `manual`: a person switches. */
  switching: 'leased' | 'unleased' | 'manual';
  /** The timers that the wiring check tries, each by one element that it ends. */
  leaseTimers?: Partial<Record<ElementName, LeaseTimer>>;
  /** The longest that an on-command may go without being repeated, where the device's own timeout is short. */
  renewWithinS?: number;
  /** Where values arrive when the device pleases and not when they are asked for: how long that may take. */
  reportsWithinS?: number;
  /** The meters are known to follow within seconds, so that no power means none. */
  hasPromptMeters?: boolean;
  /** Whether `switchOn` honours a power below the rating. */
  modulating: boolean;
  /** Where it modulates in steps: how many equal ones lead up to the rating. It takes the highest within the demand. */
  powerSteps?: number;
  /** Where it modulates: a demand below this gives no heat. */
  leastPowerW?: number;
  elements: ElementName[];
  metering: 'per-element' | 'total' | 'none';
  nodeSensors: NodeRole[];
  /** Further sensors, bottom to top. */
  tankSensors: { name: string; heightFraction?: number }[];
  hasAmbient: boolean;
  hasInlet: boolean;
  hasFlow: boolean;
  /** The device and channel of each role, where the installer assigns them. */
  assignments?: Record<string, string>;
}

export type JsonValue = string | number | boolean | null | JsonValue[] | { [key: string]: JsonValue };

/** A heater as it was found. Stored with the job, so it holds no secret. */
export interface HeaterSnapshot {
  switchedOn: Record<ElementName, boolean | null>;
  /** The link's own record of the settings that it may change. */
  settings: JsonValue;
}

/**
 * Every link, real or simulated. A link reconnects by itself; while it cannot, calls reject with an `unreachable`
 * UserError within a few seconds. Under `single-relay` wiring either element's name switches the one relay.
 */
export interface Heater {
  readonly info: HeaterInfo;
  read(): Promise<Reading>;
  /** Changes nothing. */
  snapshot(): Promise<HeaterSnapshot>;
  /** Changes the settings that leases need, and switches off. Store the snapshot first. */
  takeControl(): Promise<void>;
  /** Starts or renews a lease of at most `LONGEST_LEASE_S`. */
  switchOn(element: ElementName, leaseS: number, powerW?: number): Promise<void>;
  /** Resolves once the device has taken the command; only a later reading confirms it. */
  switchOff(element: ElementName): Promise<void>;
  /** Restores the snapshot: the one on-command without a lease. */
  handBack(snapshot: HeaterSnapshot): Promise<void>;
  /**
   * Where the profile chose it: lets the device return the heater to its own thermostats once `read` is no longer
   * called. It takes effect at the next `read`, and lasts until `takeControl` or `handBack`.
   */
  allowFallback?(isAllowed: boolean): void;
  /** The wiring check's finding on `leaseTimers`, which `info.switching` then follows. */
  noteLeases?(theyHold: boolean): void;
  close(): Promise<void>;
}
