import { NODE_ROLES } from '../../shared/log/log.ts';
import { seededRandom } from '../../shared/numerics/random.ts';
import { stepTest, wantedPowers } from '../../shared/procedure/guided/guided-test.ts';
import { sampleFromGuard } from '../../shared/procedure/guided/sample.ts';
import { phaseOf, startTest } from '../../shared/procedure/guided/state.ts';
import { guardForTest } from '../../shared/safety/config.ts';
import { driveElements, initialGuard, observeHeater, trippedAlarms } from '../../shared/safety/guard.ts';
import { nextLookInS } from '../../shared/safety/pace.ts';
import { Probe } from '../../shared/tank/probe.ts';
import { expectedElementW, tankSpecSchema } from '../../shared/tank/tank-spec.ts';
import { PROBE_GRADES } from './truth/random-tank.ts';
import { RoughPlant } from './truth/rough-plant.ts';

export function guardConfig({ tank = {}, heater = {}, inService = false } = {}) {
  const rig = {
    tank: tankSpecSchema.parse({ volumeL: 189.3, elementW: 4500, ...tank }),
    heater: {
      id: 'heater',
      name: 'Heater',
      simulated: true,
      switching: 'leased',
      modulating: false,
      elements: ['lower', 'upper'],
      metering: 'per-element',
      nodeSensors: ['lower', 'middle', 'upper'],
      tankSensors: [],
      hasAmbient: false,
      hasInlet: false,
      hasFlow: false,
      ...heater,
    },
  };
  return { ...guardForTest(rig), inService };
}

export function readingOf([lower, middle, upper], { on = {}, powerW = {}, flowLMin = null } = {}) {
  return {
    nodesC: { lower, middle, upper },
    tankC: [],
    ambientC: null,
    inletC: null,
    flowLMin,
    powerW: { lower: 0, upper: 0, total: null, ...powerW },
    switchedOn: { lower: false, upper: false, ...on },
  };
}

/**
 * The guard and the procedure against a random tank, without a station or a disk. `meter` reports in steps of
 * `stepW`, and only every `everyS`. The run ends after `restS` of rest. `falls` takes one probe off the tank during that.
 */
export function dryRun(
  tank,
  plan,
  {
    meter = { everyS: 0, stepW: 1 },
    restS = 3600,
    swapRelays = false,
    order = [0, 1, 2],
    falls = null,
    nodeSensors = [...NODE_ROLES],
  } = {},
) {
  const spec = { volumeL: tank.volumeM3 * 1000, elementW: tank.elementW, simultaneous: plan === 'published' };
  const config = guardConfig({ tank: spec, heater: { nodeSensors } });
  const random = seededRandom(tank.seed);
  const plant = new RoughPlant(tank, tank.startC);
  const probes = order.map(
    () => new Probe({ ...PROBE_GRADES[tank.grade], lagS: random.uniform(20, 120) }, random, tank.startC),
  );
  const on = { lower: false, upper: false };
  const watts = (element) => (on[element] ? expectedElementW(config.tank) : 0);
  const run = { test: startTest({ plan, accuracy: 'planned' }, 0), alarms: [], hottestC: 0 };
  let guard = initialGuard(config, 0);
  let metered = { atS: -1e9, powerW: {} };

  for (
    let timeS = 0;
    run.test.mode === 'running' && !(phaseOf(run.test) === 'rest' && run.test.step.activeS > restS);
  ) {
    if (timeS - metered.atS >= meter.everyS) {
      const shown = (element) => Math.round(watts(element) / meter.stepW) * meter.stepW;
      metered = { atS: timeS, powerW: { lower: shown('lower'), upper: shown('upper') } };
    }
    const temperaturesC = order.map((index) => probes[index].readC());
    run.hottestC = Math.max(run.hottestC, ...temperaturesC);
    const fittedC = NODE_ROLES.map((role, node) => (nodeSensors.includes(role) ? temperaturesC[node] : null));
    guard = observeHeater(config, guard, { timeS, reading: readingOf(fittedC, { on, powerW: metered.powerW }) });
    run.test = stepTest(config, run.test, sampleFromGuard(config, guard, timeS));
    const driven = driveElements(config, guard, wantedPowers(config, run.test), timeS);
    guard = driven.state;
    for (const { action, element } of driven.commands) on[element] = action === 'on';

    const stepS = nextLookInS(config, guard);
    const [lowerW, upperW] = swapRelays ? [watts('upper'), watts('lower')] : [watts('lower'), watts('upper')];
    plant.advance(stepS, lowerW, upperW, tank.room.meanC);
    const hasFallen = falls && phaseOf(run.test) === 'rest' && run.test.step.activeS > falls.afterRestS;
    for (const [index, probe] of probes.entries()) {
      // Air carries heat to a probe far more slowly than the tank's wall does.
      if (hasFallen && index === falls.probe) probe.follow(tank.room.meanC, stepS / 5);
      else probe.follow(plant.temperatureAtC(tank.sensorHeights[index]), stepS);
    }
    timeS += stepS;
  }
  run.alarms = [...new Set([...trippedAlarms(guard), ...run.test.alarms].map(({ code }) => code))];
  return run;
}
