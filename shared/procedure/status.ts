import type { ElementName, Reading } from '../heater/heater.ts';
import { type GuardConfig, heatingFromW } from '../safety/config.ts';
import type { GuardState } from '../safety/guard.ts';
import { elementStateOf, heatingW, meteredTotalW } from '../safety/switches.ts';
import { checkOutdated, setupOf } from './checked-setup.ts';
import { testChoices } from './guided/guided-test.ts';
import { testInstruction, testProgress, testSteps } from './guided/progress.ts';
import { hasEnded, phaseOf, type TestState } from './guided/state.ts';
import { type HandedBackHeater, handBackFaultText, heaterNow, standingFault } from './hand-back.ts';
import type { Rig } from './plans.ts';
import type { ElementState, Instruction, TestCommand, TestStatus } from './test-runner.ts';
import type { Alarm, AlarmCode, WiringCheck } from './vocabulary.ts';

/** All that a station knows. */
export interface Situation extends HandedBackHeater {
  test: TestState | null;
  checking: boolean;
  /** Null while the heater is in its own hands. */
  held: { config: GuardConfig; guard: GuardState; handBackInS: number | null } | null;
  /** Those that the guard, the link and the disk raise now. */
  alarms: Alarm[];
  rows: number;
  unsaved: TestStatus['unsaved'];
  check: WiringCheck | null;
}

export function elementStates(config: GuardConfig, { switches, timeS }: GuardState): Record<ElementName, ElementState> {
  // Behind a single relay both elements show that relay.
  const stateOf = (element: ElementName): ElementState =>
    config.heater.elements.includes(element)
      ? elementStateOf(config, switches.find((state) => state.element === element) ?? switches[0], timeS)
      : 'off';
  return { lower: stateOf('lower'), upper: stateOf('upper') };
}

export function unguardedState({ tank }: Rig, reading: Reading | null, element: ElementName): ElementState {
  if (!reading) return 'unknown';
  const closed = reading.switchedOn[element];
  // An element's own meter has the last word: a welded relay reports itself open.
  if (closed === false) return (reading.powerW[element] ?? 0) >= heatingFromW(tank) ? 'on' : 'off';
  const powerW = reading.powerW[element] ?? meteredTotalW(reading);
  if (powerW === null) return closed ? 'on' : 'unknown';
  return powerW >= heatingFromW(tank) ? 'on' : closed ? 'no-power' : 'off';
}

/** What the technician must do for a heater that TankFit cannot switch. */
function manualInstruction({ rig, test, checking, held }: Situation): Instruction | null {
  if (rig.heater.switching !== 'manual' || !held || checking) return null;
  const { switches } = held.guard;
  if (!test || hasEnded(test) || held.handBackInS === 0) {
    // Stop must end the test's own heat first. Power that returns after that is the technician putting things back.
    const isStillOn = switches.some(({ doubtedSinceS, commandedAtS }) => doubtedSinceS === commandedAtS);
    return test && isStillOn ? { code: 'switch', element: 'heater', on: false } : { code: 'restore' };
  }
  const toOpen = switches.filter(({ doubtedSinceS }) => doubtedSinceS !== null);
  const toClose = switches.filter((state) => state.commandedW > 0 && heatingW(held.config, state) === 0);
  const due = toOpen.length > 0 ? toOpen : test.step.powered ? [] : toClose;
  if (due.length === 0) return null;
  return {
    code: 'switch',
    element: due.length === switches.length ? 'heater' : due[0].element,
    on: toOpen.length === 0,
  };
}

function instructionFor(situation: Situation): Instruction {
  const { rig, test, checking, held, unsaved } = situation;
  if (checking) return { code: 'checking' };
  const instruction: Instruction =
    manualInstruction(situation) ?? (test ? testInstruction(rig, test, held?.handBackInS ?? null) : { code: 'ready' });
  const speaksOfSaving =
    instruction.code === 'paused' || instruction.code === 'finished' || instruction.code === 'stopped';
  return speaksOfSaving && unsaved ? { ...instruction, unsavedS: unsaved.durationS } : instruction;
}

function choicesFor({ test, checking, held, reading }: Situation, instruction: Instruction): TestCommand[] {
  if (checking) return ['stop'];
  const unmetered = reading !== null && meteredTotalW(reading) === null;
  const own = test ? testChoices(test) : [];
  return [
    ...(instruction.code === 'switch' && unmetered ? (['switched'] as const) : []),
    ...own.filter((command) => command !== 'stop'),
    ...(held && test?.mode !== 'running' ? (['hand-back'] as const) : []),
    ...own.filter((command) => command === 'stop'),
  ];
}

const keyOf = ({ code, sensor, element }: Alarm): string => `${code} ${sensor} ${element}`;

const distinct = (alarms: Alarm[]): Alarm[] => [...new Map(alarms.map((alarm) => [keyOf(alarm), alarm])).values()];

/** Causes that are seen with the heat off. Others, such as a dead element, cannot be seen to have gone. */
const ALWAYS_WATCHED: AlarmCode[] = ['link-lost', 'sensor-missing', 'cannot-record'];

/** Whether an alarm that paused or stopped the test is no longer a statement about now. */
function hasPassed(alarm: Alarm, { rig, held, reading, alarms }: Situation): boolean {
  if (alarms.some((raised) => keyOf(raised) === keyOf(alarm))) return false;
  const isReadWhole = reading !== null && rig.heater.nodeSensors.every((role) => reading.nodesC[role] !== null);
  return !held || (isReadWhole && ALWAYS_WATCHED.includes(alarm.code));
}

export function describeSituation(situation: Situation): TestStatus {
  const { rig, test, checking, held, reading, rows, unsaved, check } = situation;
  const instruction = instructionFor(situation);
  const underWay = test !== null && !hasEnded(test);
  const accurateAtRestS = test?.accurateAtRestS ?? null;
  const stoppedBy = distinct(test?.alarms ?? []);
  // A wiring check holds the heater for its own ends, and brings no old alarm back.
  const pastAlarms = stoppedBy.filter((alarm) => hasPassed(alarm, checking ? { ...situation, held: null } : situation));
  const fault = held ? null : standingFault(situation);
  const outdated = check && checkOutdated(check, setupOf(rig));
  return {
    state: checking ? 'checking' : (test?.mode ?? 'ready'),
    heater: rig.heater,
    tank: rig.tank,
    plan: test?.plan ?? null,
    accuracy: test?.accuracy ?? null,
    phase: underWay ? phaseOf(test) : null,
    steps: test ? testSteps(rig, test) : [],
    instruction,
    progress: test && testProgress(rig, test),
    reading,
    elements: held
      ? elementStates(held.config, held.guard)
      : { lower: unguardedState(rig, reading, 'lower'), upper: unguardedState(rig, reading, 'upper') },
    alarms: distinct([...stoppedBy.filter((alarm) => !pastAlarms.includes(alarm)), ...situation.alarms]),
    pastAlarms,
    notes: test?.notes.map(({ message }) => message) ?? [],
    heaterLeftOff: held !== null,
    handBackNotice: fault && handBackFaultText(fault),
    heaterNow: held ? null : heaterNow(situation),
    choices: choicesFor(situation, instruction),
    refits: test?.refits ?? [],
    accuracyInS: test && accurateAtRestS !== null ? Math.max(0, accurateAtRestS - test.step.quietS) : null,
    rows,
    unsaved,
    check: outdated ? null : check,
    checkOutdated: outdated,
  };
}
