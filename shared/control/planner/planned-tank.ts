import { clamp, sum } from '../../numerics/basics.ts';
import { TAP_C } from '../../tank/layers.ts';
import { JOULES_PER_KWH } from '../../tank/units.ts';
import { WATER_HEAT_CAPACITY_J_M3_K } from '../../tank/water.ts';
import type { Choice } from './cost-to-go.ts';
import { type Charge, type HeatStore, PLAN_STEP_S } from './heat-store.ts';

export interface PlannedSource {
  /** The share of the tank's water that lies above it. */
  reach: number;
  /** The powers that it can give. None where it cannot be switched by itself, or is out of order. */
  stepsW: number[];
}

export interface PlannedTank {
  volumeL: number;
  lossWPerK: number;
  /** Bottom to top. */
  sources: PlannedSource[];
  /** The heater's own thermostats serve the top zone before they let the lowest source run. */
  topFirst: boolean;
  simultaneous: boolean;
  /** The coolest water that is of use, and the hottest that may be stored. */
  tapC: number;
  fullC: number;
}

/** What is believed about the water. */
export interface Water {
  layersC: ArrayLike<number>;
  /** The layers' edges, as shares of the tank's water. */
  edges: number[];
  inletC: number;
  /** The standard deviation of the hot water left, in litres at 40 °C. */
  doubtL: number;
  /** One bit for each source whose water is already as hot as it may be. */
  capped?: number;
}

const KWH_PER_L_K = WATER_HEAT_CAPACITY_J_M3_K / 1000 / JOULES_PER_KWH;
/** Water that is barely warm enough soon is not, so it counts in full only from this far over the taps' temperature. */
const SURELY_HOT_K = 1.5;
/** The rest of a source's heat goes into the wall and the water below it. */
const STORED_SHARE = 0.9;
/** So many standard deviations of the hot water are not counted on. */
const DOUBTS_HELD_BACK = 0.5;
/** Keeps the sums finite where the inlet is as warm as the tank may be. */
const LEAST_LIFT_K = 1;

const liftK = (waterC: number, inletC: number): number => Math.max(LEAST_LIFT_K, waterC - inletC);
const heatedShare = ({ sources }: PlannedTank): number => sources.find(({ stepsW }) => stepsW.length > 0)?.reach ?? 1;

/** A litre at 40 °C, as a share of a full store. */
export const litreShare = (tank: PlannedTank, inletC: number): number =>
  liftK(TAP_C, inletC) / (heatedShare(tank) * tank.volumeL * liftK(tank.fullC, inletC));

export function storeOf(tank: PlannedTank, inletC: number): HeatStore {
  const { volumeL, lossWPerK, tapC, fullC } = tank;
  return {
    fullKWh: heatedShare(tank) * volumeL * liftK(fullC, inletC) * KWH_PER_L_K,
    usableShare: Math.min(0.95, liftK(tapC + SURELY_HOT_K, inletC) / liftK(fullC, inletC)),
    lossPerH: lossWPerK / 1000 / (volumeL * KWH_PER_L_K),
  };
}

export function chargeOf(tank: PlannedTank, { layersC, edges, inletC, doubtL }: Water): Charge {
  const heated = heatedShare(tank);
  const full = heated * liftK(tank.fullC, inletC);
  let [hot, all] = [0, 0];
  for (let layer = 0; layer < layersC.length; layer++) {
    const share = Math.max(0, edges[layer + 1] - Math.max(edges[layer], 1 - heated));
    const heat = (share * Math.max(0, layersC[layer] - inletC)) / full;
    all += heat;
    hot += heat * clamp((layersC[layer] - tank.tapC) / SURELY_HOT_K, 0, 1);
  }
  hot = clamp(hot - DOUBTS_HELD_BACK * doubtL * litreShare(tank, inletC), 0, 1);
  return { hot, tepid: Math.min(1, all) - hot };
}

/** Off; each source alone, at each of its steps; and all at once, where the wiring carries that. */
export function choicesOf(tank: PlannedTank, { fullKWh }: HeatStore): Choice[] {
  const { sources, topFirst, simultaneous } = tank;
  const lowest = sources.findIndex(({ stepsW }) => stepsW.length > 0);
  const alone = sources.flatMap(({ stepsW }, source) =>
    stepsW.toReversed().map((powerW) => sources.map((_, at) => (at === source ? powerW : 0))),
  );
  const together = sources.map(({ stepsW }) => Math.max(0, ...stepsW));
  const mayJoin = simultaneous && together.filter(Boolean).length > 1;
  const share = (powerW: number): number => (STORED_SHARE * powerW * PLAN_STEP_S) / JOULES_PER_KWH / fullKWh;
  return [sources.map(() => 0), ...alone, ...(mayJoin ? [together] : [])].map((powerW) => {
    const top = powerW.findLastIndex((watts, source) => watts > 0 && source > lowest);
    const topReach = top >= 0 || topFirst ? (sources.at(top)?.reach ?? 0) : 0;
    return {
      powerW,
      running: sum(powerW.map((watts, source) => (watts > 0 ? 2 ** source : 0))),
      toBottom: share(powerW[lowest] ?? 0),
      toTop: share(sum(powerW.slice(lowest + 1))),
      topShare: topReach / heatedShare(tank),
      topFirst,
    };
  });
}
