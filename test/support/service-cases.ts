// The controller against the tests' own houses and the laws that a user could have instead. All of it is simulated.
import { initialControl, stepControl } from '../../shared/control/step.ts';
import { idealReading } from '../../shared/heater/ideal-heater.ts';
import { identify } from '../../shared/identify/identify.ts';
import { createModelFile } from '../../shared/model-file/create-model-file.ts';
import { tankSpecSchema } from '../../shared/tank/tank-spec.ts';
import { houseSetup } from './control-loop.ts';
import { everydayLog } from './truth/everyday-log.ts';
import { DAY_S, tapsOfDay } from './truth/household.ts';
import { statedTank } from './truth/random-house.ts';

/** A model of the house from the everyday week before the trial, on a night-rate time switch. */
export function fitEverydayWeek(spec) {
  const { log } = everydayLog({ ...spec, startS: spec.startS - 8 * DAY_S });
  const request = { method: 'refined', volumeM3: spec.volumeL / 1000, volumeFromLabel: false, logs: [log] };
  return createModelFile(identify(request), request, { tank: tankSpecSchema.parse(statedTank(spec)) });
}

/** The litres that the taps will give in the quarter hour from a time. */
export function foresightOf({ household }) {
  return (fromS) =>
    tapsOfDay(household, Math.floor(fromS / DAY_S)).reduce(
      (litres, { startS, endS, flowLMin }) =>
        litres + (flowLMin * Math.max(0, Math.min(endS, fromS + 900) - Math.max(startS, fromS))) / 60,
      0,
    );
}

/** A price series as it is known at a time: tomorrow's prices come out at 13:00. */
function published(tariff, timeS) {
  if (tariff.kind !== 'series') return tariff;
  const untilS = DAY_S * (Math.floor((timeS + 11 * 3600) / DAY_S) + 1);
  return { ...tariff, slots: tariff.slots.filter(({ startS }) => startS < untilS) };
}

/** The whole control step as a law for `runTrial`. `options` are those of `houseSetup`. */
export function controllerLaw(spec, tariff, options = {}, onDecision = () => undefined) {
  const knowsAll = options.foresee !== undefined;
  let setup = houseSetup(spec, { tariff: knowsAll ? tariff : published(tariff, spec.startS), ...options });
  let state = initialControl();
  let powerW = { lower: 0, upper: 0 };
  return (house, readings) => {
    const { timeS } = readings;
    if (timeS % DAY_S === 13 * 3600 && !knowsAll) setup = { ...setup, tariff: published(tariff, timeS) };
    const stepped = stepControl(state, { timeS, reading: idealReading(readings, powerW) }, setup);
    state = stepped.state;
    powerW = stepped.decision.powerW;
    onDecision(stepped.decision, house, state);
    return powerW;
  };
}
