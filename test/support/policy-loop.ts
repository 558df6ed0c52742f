import { stepPolicy } from '../../shared/control/policy/policy.ts';
import { initialPolicyState } from '../../shared/control/policy/state.ts';
import { controlSettingsSchema } from '../../shared/control/settings.ts';
import { PAPER_TARIFF } from '../../shared/control/tariff/tariff.ts';
import { PracticeTank } from '../../shared/heater/practice-tank.ts';
import { reduceToOneNode, reduceToThreeNodes } from '../../shared/identify/refined/reduce.ts';
import { PAPER_TANK } from '../../shared/tank/paper-tank.ts';
import { tankSpecSchema } from '../../shared/tank/tank-spec.ts';
import { MONDAY_S } from './study-cases.ts';

export function policySetup({ tank = {}, settings = {}, ...changes } = {}) {
  return {
    oneNode: reduceToOneNode(PAPER_TANK),
    threeNode: reduceToThreeNodes(PAPER_TANK),
    modulating: false,
    tariff: PAPER_TARIFF,
    tank: tankSpecSchema.parse({ volumeL: 189.3, elementW: 4500, inletC: 20, ...tank }),
    settings: controlSettingsSchema.parse(settings),
    ...changes,
  };
}

/** Runs the policy against a practice tank, with its noisy probes, its wiring and its own thermostats. */
export function runPolicy(setup, hours, { draws, alter = (reading) => reading, startS = MONDAY_S, ...practice } = {}) {
  const drawLMin = draws && ((epochMs) => draws[Math.floor((epochMs / 1000 - startS) / 30) % draws.length]);
  const tank = new PracticeTank(startS * 1000, {
    tank: setup.tank,
    startC: (height) => (height > 0.22 ? 49 : 20),
    drawLMin,
    ...practice,
  });
  let state = initialPolicyState();
  const steps = [];
  for (let timeS = startS; timeS < startS + hours * 3600; timeS += 15) {
    tank.advanceTo(timeS * 1000);
    const { state: next, decision } = stepPolicy(state, { ...alter(tank.read()), timeS }, setup);
    state = next;
    for (const element of setup.tank.wiring === 'single-relay' ? ['lower'] : ['lower', 'upper']) {
      tank.setRelay(element, decision.powerW[element] > 0 ? 60 : 0, decision.powerW[element] / setup.tank.elementW);
    }
    steps.push({ ...decision, timeS, outletC: tank.plant.outletC, flowLMin: tank.flowLMin });
  }
  const outletsC = steps.map(({ outletC }) => outletC);
  const drawn = steps.filter(({ flowLMin }) => flowLMin > 0);
  const coldShare = drawn.filter(({ outletC }) => outletC < setup.settings.band.lowC - 1).length / drawn.length;
  return { state, steps, coldShare, hottestC: outletsC.reduce((most, outletC) => Math.max(most, outletC)) };
}
