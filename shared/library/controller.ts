import * as z from 'zod';
import { bandObstacle, controlSettingsSchema, DEFAULT_CONTROL_SETTINGS, hygieneObstacle } from '../control/settings.ts';
import { type ControlSetup, controlledTank } from '../control/setup.ts';
import { initialControl, stepControl } from '../control/step.ts';
import { tariffSchema } from '../control/tariff/tariff.ts';
import { ELEMENTS } from '../heater/heater.ts';
import { idealHeater, idealReading } from '../heater/ideal-heater.ts';
import { NODE_ROLES, type NodeRole } from '../log/log.ts';
import { requireDeployable } from '../model-file/gate.ts';
import type { ModelFile } from '../model-file/schema.ts';
import { type Notice, notice, withWording } from '../notices/notice.ts';
import { ALL_OFF } from '../safety/guard.ts';
import { DISPLAY_UNITS } from '../tank/display.ts';
import { type TankSpec, tankSpecSchema } from '../tank/tank-spec.ts';
import { blaming, checked, checkedModel } from './checks.ts';
import { TankFitError } from './error.ts';
import type { Controller, ControllerInput, ControllerNotice, ControllerOptions, ControllerOutput } from './types.ts';

const anyKeys = z.record(z.string(), z.unknown());

const optionsSchema = z.strictObject({
  model: z.unknown().optional(),
  tank: anyKeys.optional(),
  tariff: tariffSchema.nullable().default(null),
  settings: anyKeys.optional(),
  elements: z
    .array(z.enum(ELEMENTS))
    .min(1)
    .default([...ELEMENTS]),
});

/** The year 2286. Beyond it, a time is in the wrong unit. */
const LATEST_TIME_S = 1e10;
/** This many earlier times in a row, each after the last, are a clock that was set back. */
const CLOCK_SET_BACK_AFTER = 3;

/** A stated block takes only its sizes from the model: the model's limit and wiring are another installer's word. */
function tankOf(stated: Record<string, unknown> | undefined, model: ModelFile | null, mixingValve: boolean): TankSpec {
  if (!model) return checked(tankSpecSchema, stated && { mixingValve, ...stated }, 'tank');
  const { volumeM3, lowerElementW, wiring, simultaneous, limitC } = model.tank;
  const sizes = { volumeL: 1000 * volumeM3, elementW: lowerElementW, mixingValve };
  return checked(tankSpecSchema, { ...sizes, ...(stated ?? { wiring, simultaneous, limitC }) }, 'tank');
}

function inWords(notices: Notice[]): ControllerNotice[] {
  return notices.map((each) => {
    const { values: _, channel, ...worded } = withWording(each, DISPLAY_UNITS.metric);
    return channel === undefined ? worded : { ...worded, channel };
  });
}

/** A probe counts as fitted once a step has named it. Heat needs one above an element, so until then all are awaited. */
function fittedProbes(named: Set<NodeRole>): NodeRole[] {
  return named.has('middle') || named.has('upper') ? NODE_ROLES.filter((role) => named.has(role)) : [...NODE_ROLES];
}

/** The controller's own step, guard included, for a caller that reads the probes and obeys with its relays. */
export function createController(options: ControllerOptions = {}): Controller {
  const { tariff, elements, ...given } = checked(optionsSchema, options);
  const file = given.model == null ? null : checkedModel(given.model);
  const model = file && blaming('model', () => requireDeployable(file));
  const mixingValve = given.settings?.mixingValve === true || given.tank?.mixingValve === true;
  const tank = tankOf(given.tank, model, mixingValve);
  const settings = checked(controlSettingsSchema, { mixingValve, ...given.settings }, 'settings');
  const unreachable = settings.band.lowC !== DEFAULT_CONTROL_SETTINGS.band.lowC && bandObstacle(settings.band, tank);
  if (unreachable) throw new TankFitError('refused', 'settings.band', unreachable);
  const noHygiene = hygieneObstacle(settings, tank);
  if (noHygiene) throw new TankFitError('refused', 'settings.hygiene', noHygiene);

  const named = new Set<NodeRole>();
  const setUp = (): ControlSetup => {
    const heater = idealHeater({ id: model?.heater?.id ?? 'library', elements, nodeSensors: fittedProbes(named) });
    return { ...controlledTank({ tank, heater }, model), tariff, settings };
  };
  let setup = setUp();
  let state = initialControl();
  let last: ControllerOutput = { powerW: ALL_OFF, hotWaterL: 0, hotWaterDoubtL: 0, activity: 'halted', notices: [] };
  let early = { count: 0, timeS: 0 };

  const isInOrder = (timeS: unknown): timeS is number => {
    if (typeof timeS !== 'number' || !(timeS >= 0 && timeS < LATEST_TIME_S)) return false;
    const isLater = timeS > (state.guard?.timeS ?? -1);
    early = { count: isLater ? 0 : timeS > early.timeS ? early.count + 1 : 1, timeS };
    return isLater || early.count >= CLOCK_SET_BACK_AFTER;
  };

  return {
    step(input: ControllerInput): ControllerOutput {
      const timeS: unknown = input?.timeS;
      if (!isInOrder(timeS)) {
        return { ...last, powerW: { ...ALL_OFF }, notices: [...last.notices, ...inWords([notice('reading-ignored')])] };
      }
      const known = named.size;
      for (const role of NODE_ROLES) if (input.temperaturesC?.[role] !== undefined) named.add(role);
      if (named.size > known) setup = setUp();
      const stepped = stepControl(state, { timeS, reading: idealReading(input, last.powerW) }, setup);
      const { powerW, estimate, activity, notices } = stepped.decision;
      state = stepped.state;
      const { hotWaterL = 0, doubtL = 0 } = estimate.water ?? {};
      last = { powerW, hotWaterL, hotWaterDoubtL: doubtL, activity, notices: inWords(notices) };
      return { ...last, powerW: { ...powerW } };
    },
  };
}
