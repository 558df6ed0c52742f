import { ELEMENTS, type ElementName, type HeaterInfo } from '../heater/heater.ts';
import { sum } from '../numerics/basics.ts';
import { expectedElementW, type TankSpec, waterVolumeM3 } from '../tank/tank-spec.ts';
import { WATER_HEAT_CAPACITY_J_M3_K } from '../tank/water.ts';
import { DAY_S, HOUR_S } from '../time.ts';
import { type Accuracy, isHeatingPhase, type Phase, PLANS, type PlanName } from './vocabulary.ts';

/** The tank as stated, and the heater as its link describes it. */
export interface Rig {
  tank: TankSpec;
  heater: HeaterInfo;
}

export const BASELINE_S = 600;
export const QUICK_HEATING_S = HOUR_S;
/** The quick plan's hour is shared so that both zones rise about equally. */
export const QUICK_UPPER_S = 1320;

const RISE_K = 30;
const MARGIN_K = 3;
const USUAL_START_C = 18;

/** The accuracies are the median half-widths measured in docs/method.md. */
export const PLAN_FACTS: Record<PlanName, { title: string; gives: string; restS: number }> = {
  quick: { title: 'Quick', gives: 'The heated volumes to about ±13%, and the heat loss only roughly.', restS: 1800 },
  overnight: {
    title: 'Overnight',
    gives: 'The heated volumes to about ±11% and the heat loss to about ±17%.',
    restS: 43_200,
  },
  full: { title: 'Full day', gives: 'The heated volumes to about ±11% and the heat loss to about ±14%.', restS: DAY_S },
  published: { title: 'Published, three nodes', gives: "The paper's test: both elements at once.", restS: 43_200 },
  'published-one-node': {
    title: 'Published, one node',
    gives: "The paper's test of the lower element alone: a one-node model only.",
    restS: 43_200,
  },
};

/** `lossHalfWidth` is half the total loss's 95% interval, as a share of the loss. */
export const ACCURACY_FACTS: Record<Accuracy, { title: string; lossHalfWidth: number | null }> = {
  planned: { title: "Rest for the plan's whole time", lossHalfWidth: null },
  rough: { title: 'Until the loss is known to ±50%', lossHalfWidth: 0.5 },
  good: { title: 'Until the loss is known to ±30%', lossHalfWidth: 0.3 },
  best: { title: 'Until the loss is known to ±20%', lossHalfWidth: 0.2 },
};

/** The share of a usual tank's water that each phase warms, for estimates of time only. */
const HEATED_SHARE: Partial<Record<Phase, number>> = {
  'heat-upper': 0.3,
  'heat-both': 0.3,
  'heat-lower': 0.5,
  heat: 0.8,
};

export const heatCapacityJPerK = (tank: TankSpec): number => waterVolumeM3(tank) * WATER_HEAT_CAPACITY_J_M3_K;

export const heatingTargetC = (startC: number, { limitC }: TankSpec): number =>
  Math.min(startC + RISE_K, limitC - MARGIN_K);

/** Whether one switch feeds whichever element runs. */
export const hasOneSwitch = ({ tank, heater }: Rig): boolean =>
  tank.wiring === 'single-relay' || heater.elements.length === 1;

/** The switches that exist. A single relay goes by the name of the heater's first element. */
export function switchesOf(rig: Rig): ElementName[] {
  const elements = ELEMENTS.filter((element) => rig.heater.elements.includes(element));
  return hasOneSwitch(rig) ? elements.slice(0, 1) : elements;
}

export function elementsIn(phase: Phase, rig: Rig): ElementName[] {
  if (phase === 'heat-upper') return ['upper'];
  if (phase === 'heat-lower') return ['lower'];
  return isHeatingPhase(phase) ? switchesOf(rig) : [];
}

/** Whether a probe can watch the lower element's water while the top is hotter than that. */
const seesUnderHotTop = ({ heater }: Rig): boolean =>
  heater.nodeSensors.includes('middle') || heater.tankSensors.length > 0;

function heatingPhases(plan: PlanName, rig: Rig): Phase[] {
  if (hasOneSwitch(rig)) return ['heat'];
  if (plan === 'published') return ['heat-both'];
  // Nothing would watch the upper element's water without a sensor above it.
  if (plan === 'published-one-node' || !rig.heater.nodeSensors.includes('upper')) return ['heat-lower'];
  return seesUnderHotTop(rig) ? ['heat-upper', 'heat-lower'] : ['heat-lower'];
}

export interface PlanStep {
  phase: Phase;
  expectedS: number;
}

export function planSteps(plan: PlanName, rig: Rig, startC: number = USUAL_START_C): PlanStep[] {
  const phases = heatingPhases(plan, rig);
  const riseK = Math.max(0, heatingTargetC(startC, rig.tank) - startC);
  const wholeTankS = (heatCapacityJPerK(rig.tank) * riseK) / expectedElementW(rig.tank);
  let budgetS = plan === 'quick' ? QUICK_HEATING_S : Number.POSITIVE_INFINITY;
  const heating = phases.map((phase): PlanStep => {
    const share = HEATED_SHARE[phase === 'heat-lower' && phases.length === 1 ? 'heat' : phase] ?? 1;
    const mostS = plan === 'quick' && phase === 'heat-upper' ? QUICK_UPPER_S : budgetS;
    const expectedS = Math.round(Math.min(share * wholeTankS, mostS));
    budgetS -= expectedS;
    return { phase, expectedS };
  });
  return [
    { phase: 'start-check', expectedS: 0 },
    { phase: 'baseline', expectedS: BASELINE_S },
    ...heating,
    { phase: 'rest', expectedS: PLAN_FACTS[plan].restS },
  ];
}

/** Why this plan cannot run here; null where it can. */
export function planObstacle(plan: PlanName, rig: Rig): string | null {
  const { tank, heater } = rig;
  if (heater.elements.length === 0) return 'No element is assigned. Assign one in the heater profile.';
  if (heater.tankSensors.length === 0 && !heater.nodeSensors.some((role) => role !== 'lower')) {
    return 'No sensor sits above an element, so nothing could stop the heating. Assign a middle or upper sensor.';
  }
  if (heater.elements.length > 1 && tank.wiring !== 'independent' && !seesUnderHotTop(rig)) {
    return 'This wiring heats the top first, and then no sensor would see the lower element work. Fit a middle sensor, or run the live-in test on a controller.';
  }
  if (plan === 'published') {
    if (hasOneSwitch(rig) || tank.wiring !== 'independent') return 'It needs two elements with independent switches.';
    if (!tank.simultaneous) return 'It runs both elements at once, and the wiring is not confirmed to carry both.';
    if (!heater.nodeSensors.includes('upper')) return 'It needs a sensor above the upper element.';
  }
  if (plan === 'published-one-node') {
    if (!heater.elements.includes('lower')) return 'It needs a lower element.';
    if (heater.elements.length > 1 && tank.wiring !== 'independent') {
      return 'This wiring runs the upper element first, so the lower cannot heat a mixed tank alone.';
    }
  }
  return null;
}

export interface PlanEstimate {
  plan: PlanName;
  title: string;
  gives: string;
  obstacle: string | null;
  steps: PlanStep[];
  heatingS: number;
  totalS: number;
}

export function estimatePlans(rig: Rig, startC?: number): PlanEstimate[] {
  return PLANS.map((plan) => {
    const steps = planSteps(plan, rig, startC);
    const totalOf = (some: PlanStep[]): number => sum(some.map(({ expectedS }) => expectedS));
    const { title, gives } = PLAN_FACTS[plan];
    const heatingS = totalOf(steps.filter(({ phase }) => isHeatingPhase(phase)));
    return { plan, title, gives, obstacle: planObstacle(plan, rig), steps, heatingS, totalS: totalOf(steps) };
  });
}
