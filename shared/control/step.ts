import type { Water } from '../estimate/belief.ts';
import { type Estimate, type EstimatorState, initialEstimator, stepEstimator } from '../estimate/estimator.ts';
import { workingSigns } from '../estimate/health.ts';
import { UNKNOWN_INTERLOCK } from '../estimate/interlock.ts';
import { followLostHeat, type LostHeat } from '../estimate/lost-heat.ts';
import type { ElementName, ElementPowers } from '../heater/heater.ts';
import { type Notice, notice } from '../notices/notice.ts';
import type { Alarm } from '../procedure/vocabulary.ts';
import { reopenCeiling } from '../safety/ceiling.ts';
import {
  ALL_OFF,
  driveElements,
  type GuardState,
  initialGuard,
  type Look,
  observeHeater,
  rearmGuard,
  type SwitchCommand,
  trippedAlarms,
} from '../safety/guard.ts';
import { isWatchedAndUnderLimit } from '../safety/over-temperature.ts';
import { TAP_C } from '../tank/layers.ts';
import { HOUR_S, MINUTE_S } from '../time.ts';
import { faultNotices } from './fault-notices.ts';
import type { LawInput } from './laws/input.ts';
import { type Choice, stepLaw } from './laws/law.ts';
import { expectedDailyL } from './laws/learning.ts';
import { initialLawState, type LawState } from './laws/state.ts';
import type { ControlMemory } from './memory.ts';
import { applyRelayRules, type Hold, NO_RELAY_STATE, type RelayState } from './relays/rules.ts';
import type { ControlSetup } from './setup.ts';

export interface ControlState {
  /** Null before the first step. */
  guard: GuardState | null;
  estimator: EstimatorState;
  law: LawState;
  relays: RelayState;
  holds: Hold[];
  /** For each switch. */
  heatLost: (LostHeat | null)[];
  /** The use that is expected at this hour, which is costly to work out at every step. */
  expected: { atS: number; dailyL: number } | null;
  /** For how long the top of the tank has been cold, with heat called for and none to be seen. Null while it is hot. */
  coldS: number | null;
}

export interface Decision extends Required<Omit<Choice, 'law'>> {
  /** `halted`: the guard keeps all heat off, or no probe has been read yet. */
  activity: Choice['law'] | 'halted';
  /** After the guard, until the next step. Zero is off. */
  powerW: ElementPowers;
  /** What a link must be sent for that. */
  commands: SwitchCommand[];
  estimate: Estimate;
  boostDone: boolean;
  /** The guard's trips. Each is among the notices too. */
  alarms: Alarm[];
  notices: Notice[];
}

const COLD_FOR_S = 100 * MINUTE_S;
const WARMING_FOR_S = 10 * MINUTE_S;
const EXPECTATION_LASTS_S = HOUR_S / 6;

export function initialControl(memory?: ControlMemory): ControlState {
  return {
    guard: null,
    estimator: initialEstimator({
      ...UNKNOWN_INTERLOCK,
      opensAtC: memory?.thermostatOpensAtC ?? null,
      guards: memory?.thermostatGuards ?? false,
    }),
    law: memory?.policy ?? initialLawState(),
    relays: memory?.relays ?? NO_RELAY_STATE,
    holds: [],
    heatLost: [],
    expected: null,
    coldS: null,
  };
}

/** Someone has looked at the heater: its trips are forgotten, and its elements get a fresh try. */
export function rearmControl(state: ControlState): ControlState {
  const relays = { ...NO_RELAY_STATE, ceilings: state.relays.ceilings.map(reopenCeiling) };
  return { ...state, guard: state.guard && rearmGuard(state.guard), relays, heatLost: [] };
}

/** Another model may place other probes. The switches are where they were, and the guard must go on knowing that. */
function guardFor({ guard, estimator }: ControlState, setup: ControlSetup, timeS: number): GuardState {
  const fresh = (): GuardState => initialGuard(setup, timeS);
  if (!guard) return fresh();
  if (estimator.installation === setup.installation) return guard;
  const [known, probes] = [estimator.installation?.model.probes ?? [], setup.installation.model.probes];
  if (known.length === probes.length && known.every(({ name }, probe) => name === probes[probe].name)) return guard;
  const { sensors, health, limitWatch } = fresh();
  return { ...guard, ...(sensors.length !== guard.sensors.length && { sensors, limitWatch }), health };
}

function lawInput(
  { installation }: ControlSetup,
  guard: GuardState,
  estimate: Estimate,
  water: Water,
  holds: Hold[],
): LawInput {
  const { seen, health } = guard;
  const { model, switches } = installation;
  const nodesC: LawInput['nodesC'] = { lower: null, middle: null, upper: null };
  let probesWork = true;
  for (const [probe, { name }] of model.probes.entries()) {
    const readingC = workingSigns(health, probe)?.readingC ?? null;
    probesWork &&= readingC !== null;
    if (name === 'lower' || name === 'middle' || name === 'upper') nodesC[name] = readingC ?? water.probesC[probe];
  }
  const ofSwitch = <Value>(values: Value[], absent: Value): Record<ElementName, Value> => {
    const named = { lower: absent, upper: absent };
    for (const [index, { name }] of switches.entries()) named[name] = values[index] ?? absent;
    return named;
  };
  const heatW = { ...ALL_OFF };
  for (const [source, { name }] of model.sources.entries())
    heatW[name === 'upper' ? name : 'lower'] = estimate.heatW[source];
  return {
    timeS: seen.timeS,
    stepS: seen.stepS,
    water,
    roomC: health.roomC,
    inletC: estimate.inletC,
    drawnL: estimate.drawnL,
    drawsMetered: estimate.drawsMetered,
    nodesC,
    probesWork,
    interlock: estimate.interlock,
    commandedW: ofSwitch(seen.commandedW, 0),
    meteredW: ofSwitch(seen.switchMeterW, null),
    heatW,
    holds: switches.length === 1 ? { lower: holds[0] ?? null, upper: holds[0] ?? null } : ofSwitch(holds, null),
  };
}

/**
 * One step of control, for the service, the study, the benchmarks and the library alike: estimate, law, relay rules,
 * guard. Call it every 60 s at least.
 */
export function stepControl(
  before: ControlState,
  look: Look,
  setup: ControlSetup,
): { state: ControlState; decision: Decision } {
  const { timeS } = look;
  const { installation } = setup;
  const observed = observeHeater(setup, guardFor(before, setup, timeS), look);
  const { seen, health } = observed;
  const expected =
    before.expected && Math.abs(timeS - before.expected.atS) < EXPECTATION_LASTS_S
      ? before.expected
      : { atS: timeS, dailyL: expectedDailyL(before.law, timeS, setup) };
  const surroundings = { inletProbeC: look.reading?.inletC ?? null, expectedDailyL: expected.dailyL };
  const { state: estimator, estimate } = stepEstimator(installation, before.estimator, seen, health, surroundings);
  const { water } = estimate;

  const asked = water && stepLaw(before.law, lawInput(setup, observed, estimate, water, before.holds), setup);
  const answer = asked?.answer;
  const { lower, upper } = answer?.powerW ?? ALL_OFF;
  const wantedW = installation.switches.map(({ name }, _, all) =>
    all.length === 1 ? Math.max(lower, upper) : { lower, upper }[name],
  );
  const active = answer !== undefined && answer.law !== 'off' && answer.law !== 'away';
  const forbidden = observed.switches.map(
    ({ protection }, index) => protection !== null || !isWatchedAndUnderLimit(setup, observed.sensors, index),
  );
  const ruled = applyRelayRules(
    before.relays,
    { wantedW, active, capC: answer?.capC ?? 0, standInToC: answer?.standInToC ?? 0 },
    { installation, seen, health, estimate, forbidden, modulating: setup.heater.modulating },
  );

  const ruledW = { ...ALL_OFF };
  for (const [index, { name }] of installation.switches.entries()) ruledW[name] = ruled.powerW[index];
  const { state: guard, commands } = driveElements(setup, observed, ruledW, timeS);
  const powerW = { ...ALL_OFF };
  for (const { element, commandedW } of guard.switches) powerW[element] = commandedW;

  const isCold =
    active &&
    workingSigns(health, health.signs.length - 1) !== null &&
    water !== null &&
    water.layersC[water.layersC.length - 1] < Math.min(TAP_C, setup.settings.band.lowC - 1);
  const isWarming = health.signs.some(({ roseAtS }) => timeS - roseAtS < WARMING_FOR_S);
  const coldS = isCold ? (before.coldS ?? 0) + (lower + upper > 0 && !isWarming ? seen.stepS : 0) : null;
  const heatLost = followLostHeat(installation, before.heatLost, seen, health, estimate, setup.settings.band.lowC);
  const notices = [...faultNotices(setup, guard, ruled.state, heatLost), ...(answer?.notices ?? [])];
  if (coldS !== null) notices.push(notice(coldS < COLD_FOR_S ? 'hot-water-used-up' : 'tank-cold'));
  const alarms = trippedAlarms(guard);
  const acting = alarms.length === 0 ? answer : undefined;
  const halt = alarms.length > 0 ? 'The safety guard keeps the heat off' : 'No sensor has given a reading';
  return {
    state: {
      guard,
      estimator,
      law: asked?.state ?? before.law,
      relays: ruled.state,
      holds: ruled.holds,
      heatLost,
      expected,
      coldS,
    },
    decision: {
      activity: acting?.law ?? 'halted',
      fallback: acting?.fallback ?? false,
      reason: acting?.reason ?? `${halt}. Control resumes by itself once the cause has gone.`,
      nextHeat: acting?.nextHeat ?? null,
      boostDone: acting?.boostDone ?? false,
      powerW,
      commands,
      estimate,
      alarms,
      notices,
    },
  };
}

export const memoryOf = ({ law, relays, estimator }: ControlState): ControlMemory => ({
  policy: law,
  relays,
  thermostatOpensAtC: estimator.interlock.opensAtC,
  thermostatGuards: estimator.interlock.guards,
});
