import { controlSettingsSchema } from '../../shared/control/settings.ts';
import { initialControl, stepControl } from '../../shared/control/step.ts';
import { PAPER_TARIFF } from '../../shared/control/tariff/tariff.ts';
import { idealHeater } from '../../shared/heater/ideal-heater.ts';
import { installationOf } from '../../shared/heater/installation-of.ts';
import { PracticeTank } from '../../shared/heater/practice-tank.ts';
import { reduceToOneNode, reduceToThreeNodes } from '../../shared/identify/refined/reduce.ts';
import { PAPER_TANK, paperTankOfVolume } from '../../shared/tank/paper-tank.ts';
import { tankSpecSchema } from '../../shared/tank/tank-spec.ts';
import { MONDAY_S } from './study-cases.ts';

export function practiceSetup({ tank: stated = {}, heater: fitted = {}, settings = {}, ...changes } = {}) {
  const tank = tankSpecSchema.parse({ volumeL: 189.3, elementW: 4500, inletC: 20, ...stated });
  const heater = idealHeater(fitted);
  return {
    tank,
    heater,
    inService: true,
    installation: installationOf(tank, heater, { parameters: paperTankOfVolume(tank.volumeL / 1000), measured: true }),
    oneNode: reduceToOneNode(PAPER_TANK),
    threeNode: reduceToThreeNodes(PAPER_TANK),
    tariff: PAPER_TARIFF,
    settings: controlSettingsSchema.parse(settings),
    ...changes,
  };
}

/** Runs the control step against a practice tank, with its noisy probes, its wiring and its own thermostats. */
export function runOnPracticeTank(
  setup,
  hours,
  { draws, alter = (reading) => reading, startS = MONDAY_S, ...practice } = {},
) {
  const drawLMin = draws && ((epochMs) => draws[Math.floor((epochMs / 1000 - startS) / 30) % draws.length]);
  const tank = new PracticeTank(startS * 1000, {
    tank: setup.tank,
    startC: (height) => (height > 0.22 ? 49 : 20),
    drawLMin,
    ...practice,
  });
  let state = initialControl();
  const steps = [];
  for (let timeS = startS; timeS < startS + hours * 3600; timeS += 15) {
    tank.advanceTo(timeS * 1000);
    const { state: next, decision } = stepControl(state, { timeS, reading: alter(tank.read()) }, setup);
    state = next;
    for (const { action, element, leaseS, powerW } of decision.commands) {
      tank.setRelay(element, action === 'on' ? leaseS : 0, powerW / setup.tank.elementW);
    }
    const { activity, powerW, notices } = decision;
    steps.push({ activity, powerW, notices, timeS, outletC: tank.plant.outletC, flowLMin: tank.flowLMin });
  }
  const outletsC = steps.map(({ outletC }) => outletC);
  const drawn = steps.filter(({ flowLMin }) => flowLMin > 0);
  const coldShare = drawn.filter(({ outletC }) => outletC < setup.settings.band.lowC - 1).length / drawn.length;
  const raised = steps.flatMap(({ notices }) => notices.filter(({ severity }) => severity !== 'info'));
  const warnings = [...new Set(raised.map(({ code, channel }) => [code, channel].join(' ').trim()))];
  return { state, steps, coldShare, warnings, hottestC: outletsC.reduce((most, outletC) => Math.max(most, outletC)) };
}
