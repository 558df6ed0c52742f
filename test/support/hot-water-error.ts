import { initialEstimator, stepEstimator } from '../../shared/estimate/estimator.ts';
import { idealReading } from '../../shared/heater/ideal-heater.ts';
import { driveElements, initialGuard, observeHeater } from '../../shared/safety/guard.ts';
import { houseSetup } from './control-loop.ts';
import { nightRateSwitch } from './truth/everyday-log.ts';
import { House } from './truth/house.ts';

const STEP_S = 30;
const FULL_C = 51.7;

/** Each probe stands for its zone, as a controller without an estimator would take it. */
function straightFromProbesL({ spec, inletC }, temperaturesC) {
  const zonesM3 = { lower: spec.tank.V_l, middle: spec.tank.V_m, upper: spec.tank.V_u };
  const hot = Object.entries(temperaturesC).filter(([, waterC]) => waterC >= 40);
  return hot.reduce((total, [zone, waterC]) => total + (1000 * zonesM3[zone] * (waterC - inletC)) / (40 - inletC), 0);
}

/**
 * The estimator watches a house on a night-rate time switch, which leaves the front between the probes for most of the
 * day. Errors are RMS shares of a full tank, after a day to settle.
 */
export function hotWaterError(spec, model, days) {
  const [house, law, setup] = [new House(spec), nightRateSwitch(), houseSetup(spec, { model })];
  const surroundings = { inletProbeC: null, expectedDailyL: setup.settings.dailyUseL };
  let [guard, estimator, readings] = [initialGuard(setup, house.timeS), initialEstimator(), house.read()];
  let powerW = { lower: 0, upper: 0 };
  const sums = { steps: 0, squares: 0, probeSquares: 0, covered: 0, drawnL: 0, truthBeforeL: 0 };
  for (let atS = 0; atS < (days + 1) * 86_400; atS += STEP_S) {
    guard = observeHeater(setup, guard, { timeS: house.timeS, reading: idealReading(readings, powerW) });
    const { state, estimate } = stepEstimator(setup.installation, estimator, guard.seen, guard.health, surroundings);
    estimator = state;
    if (atS < 86_400) sums.truthBeforeL = house.totals.drawnL;
    else {
      const [trueL, fullL] = [house.hotWaterL(), (spec.volumeL * (FULL_C - house.inletC)) / (40 - house.inletC)];
      sums.steps++;
      sums.squares += ((estimate.water.hotWaterL - trueL) / fullL) ** 2;
      sums.probeSquares += ((straightFromProbesL(house, readings.temperaturesC) - trueL) / fullL) ** 2;
      sums.covered += Number(Math.abs(estimate.water.hotWaterL - trueL) <= 2 * estimate.water.doubtL);
      sums.drawnL += estimate.drawnL;
    }
    guard = driveElements(setup, guard, law(house), house.timeS).state;
    powerW = {
      lower: 0,
      upper: 0,
      ...Object.fromEntries(guard.switches.map((each) => [each.element, each.commandedW])),
    };
    readings = house.step(powerW, STEP_S);
  }
  return {
    error: Math.sqrt(sums.squares / sums.steps),
    probesError: Math.sqrt(sums.probeSquares / sums.steps),
    covered: sums.covered / sums.steps,
    useRatio: sums.drawnL / (house.totals.drawnL - sums.truthBeforeL),
  };
}
