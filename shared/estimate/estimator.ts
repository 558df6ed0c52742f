import { clamp } from '../numerics/basics.ts';
import { geometryOf, hasInterlock, type Installation } from '../tank/installation.ts';
import { DAY_S, MINUTE_S } from '../time.ts';
import { advanceBelief, type Belief, initialBelief, summarise, type Water } from './belief.ts';
import { drawPrior, isLongDraw } from './draw-prior.ts';
import { type Health, workingSigns } from './health.ts';
import { followInterlock, type Interlock, UNKNOWN_INTERLOCK } from './interlock.ts';
import { type Observation, switchHeatW } from './observation.ts';

/** The belief moves in windows this long. A probe's lag blurs anything shorter. */
const WINDOW_S = 2 * MINUTE_S;
/** While nothing stirs, a window stays open for up to this long, which saves most of the work. */
const LONGEST_WINDOW_S = 12 * MINUTE_S;
const STIRRED_BY_K = 0.2;
const INLET_RANGE_C = [2, 28];
const INLET_CREEPS_K_PER_S = 1.5 / DAY_S;

/** What has acted on the tank since the belief last moved. */
interface OpenWindow {
  durationS: number;
  heatJ: number[];
  /** Null once the meter has missed a reading. */
  drawnL: number | null;
  /** What the probes read when it opened. */
  fromC: (number | null)[];
}

export interface EstimatorState {
  /** What `belief` is a belief about. */
  installation: Installation | null;
  belief: Belief | null;
  water: Water | null;
  window: OpenWindow;
  interlock: Interlock;
  /** The coldest water seen lately, which is the inlet's. */
  inletC: number | null;
  /** The part of the belief's litres that has been handed out. */
  countedL: number;
}

export interface Estimate {
  /** Null until a probe has been read. */
  water: Water | null;
  inletC: number;
  /** Out of the tank since the last step. */
  drawnL: number;
  drawsMetered: boolean;
  /** What each source gave since the last step, as far as can be told. */
  heatW: number[];
  interlock: Interlock;
}

export interface Surroundings {
  /** A probe on the inlet pipe, which reads the room's temperature between draws. */
  inletProbeC: number | null;
  /** The use that is expected at this hour, as litres a day. */
  expectedDailyL: number;
}

const emptyWindow = (heatW: number[], fromC: OpenWindow['fromC']): OpenWindow => ({
  durationS: 0,
  heatJ: heatW.map(() => 0),
  drawnL: 0,
  fromC,
});

function isDue(
  { durationS, heatJ, drawnL, fromC }: OpenWindow,
  { probesC }: Observation,
  { particles }: Belief,
): boolean {
  if (durationS < WINDOW_S) return false;
  return (
    durationS >= LONGEST_WINDOW_S ||
    (drawnL ?? 0) > 0 ||
    heatJ.some((sumJ) => sumJ > 0) ||
    particles.some(({ flowLMin }) => isLongDraw(flowLMin)) ||
    probesC.some((nowC, probe) => Math.abs((nowC ?? 0) - (fromC[probe] ?? 0)) >= STIRRED_BY_K)
  );
}

export const initialEstimator = (interlock: Interlock = UNKNOWN_INTERLOCK): EstimatorState => ({
  installation: null,
  belief: null,
  water: null,
  window: emptyWindow([], []),
  interlock,
  inletC: null,
  countedL: 0,
});

/** Shares each switch's power among its sources, and takes out what an unmetered one is known not to give. */
function sourceHeatW(installation: Installation, seen: Observation, health: Health, interlock: Interlock): number[] {
  const heatW = installation.ratedW.map(() => 0);
  for (const [index, { sources }] of installation.switches.entries()) {
    const passedW = switchHeatW(seen, index);
    if (passedW === 0) continue;
    const satisfied = hasInterlock(installation) && interlock.satisfiedAtC !== null;
    if (sources.every((source) => seen.sourceMeterW[source] !== null)) {
      for (const source of sources) heatW[source] = seen.sourceMeterW[source] ?? 0;
    } else if (seen.switchMeterW[index] !== null || !health.responses[index].failure) {
      heatW[sources[satisfied ? 0 : sources.length - 1]] = passedW;
    }
  }
  return heatW;
}

/** The bottom of the tank comes down to the inlet's temperature in any large draw, and never goes under it. */
function followInletC(
  installation: Installation,
  beforeC: number | null,
  seen: Observation,
  health: Health,
  inletProbeC: number | null,
): number {
  const { probes } = installation.model;
  const floorHeight = geometryOf(installation)[0].height;
  let seesBottom = inletProbeC !== null && inletProbeC >= INLET_RANGE_C[0];
  let coldestC = seesBottom ? Number(inletProbeC) : Number.POSITIVE_INFINITY;
  for (let probe = 0; probe < probes.length; probe++) {
    const signs = workingSigns(health, probe);
    if (!signs) continue;
    coldestC = Math.min(coldestC, signs.trendC - probes[probe].offsetK);
    seesBottom ||= probes[probe].heightFraction < floorHeight;
  }
  const creptC = (beforeC ?? installation.inletC) + INLET_CREEPS_K_PER_S * seen.stepS;
  const highestC = seesBottom ? Math.max(installation.inletC, health.roomC) : installation.inletC;
  return clamp(Math.min(coldestC, creptC, highestC), INLET_RANGE_C[0], Math.max(INLET_RANGE_C[1], installation.inletC));
}

function waterReadingsC({ model }: Installation, health: Health, powerW: number[]): (number | null)[] {
  return model.probes.map(({ offsetK, plume }, probe) => {
    const readingC = workingSigns(health, probe)?.readingC ?? null;
    return readingC === null
      ? null
      : readingC - offsetK - (plume ? (plume.kelvinPerKW * powerW[plume.source]) / 1000 : 0);
  });
}

/** Takes in one look at the tank. `health` is the judgement of that same look. */
export function stepEstimator(
  installation: Installation,
  before: EstimatorState,
  seen: Observation,
  health: Health,
  { inletProbeC, expectedDailyL }: Surroundings,
): { state: EstimatorState; estimate: Estimate } {
  const { stepS, flowLMin } = seen;
  const { opensAtC, guards } = before.interlock;
  const known = stepS > 0 ? before.interlock : { ...UNKNOWN_INTERLOCK, opensAtC, guards };
  const interlock = hasInterlock(installation) ? followInterlock(installation, known, seen, health) : known;
  const heatW = sourceHeatW(installation, seen, health, interlock);
  const inletC = followInletC(installation, before.inletC, seen, health, inletProbeC);
  const meteredL = flowLMin === null ? null : (Math.max(0, flowLMin) * stepS) / MINUTE_S;
  const state = { ...before, installation, interlock, inletC };
  let inferredL = 0;
  // A probe that has just been found at fault has been misleading the belief.
  const wasMisled = health.cases.some(({ fault }) => fault?.sinceS === seen.timeS);
  if (!before.belief || before.installation !== installation || stepS === 0 || wasMisled) {
    state.belief = initialBelief(installation, waterReadingsC(installation, health, heatW), inletC);
    state.water = state.belief && summarise(installation, state.belief, inletC);
    state.window = emptyWindow(heatW, seen.probesC);
    state.countedL = 0;
  } else {
    const durationS = before.window.durationS + stepS;
    const heatJ = before.window.heatJ.map((sumJ, source) => sumJ + heatW[source] * stepS);
    const drawnL = meteredL === null || before.window.drawnL === null ? null : before.window.drawnL + meteredL;
    state.window = { durationS, heatJ, drawnL, fromC: before.window.fromC };
    if (isDue(state.window, seen, before.belief)) {
      const drawS = durationS < 2 * WINDOW_S ? durationS : WINDOW_S;
      const powerW = heatJ.map((sumJ) => sumJ / durationS);
      state.belief = advanceBelief(installation, before.belief, {
        durationS,
        drawS,
        powerW,
        roomC: health.roomC,
        inletC,
        flowLMin: drawnL === null ? null : (drawnL * MINUTE_S) / drawS,
        readingsC: waterReadingsC(installation, health, powerW),
        resolutionsK: health.signs.map(({ resolutionK }) => resolutionK),
        prior: drawPrior(expectedDailyL, drawS, durationS),
      });
      state.water = summarise(installation, state.belief, inletC);
      state.window = emptyWindow(heatW, seen.probesC);
      // Litres that hindsight takes back are kept from later draws, so that none is ever negative.
      inferredL = Math.max(0, state.water.drawnL - before.countedL);
      state.countedL += inferredL;
    }
  }
  const drawnL = meteredL ?? inferredL;
  return { state, estimate: { water: state.water, inletC, drawnL, drawsMetered: meteredL !== null, heatW, interlock } };
}
