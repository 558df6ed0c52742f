import { UserError } from '../../errors.ts';
import { clamp } from '../../numerics/basics.ts';
import type { LayeredParameters, LayeredSensor, ZoneVolumes } from '../../tank/parameters.ts';
import type { TankModel } from '../../tank/tank-model.ts';
import { LOWER_SOURCE, tankModelOf, UPPER_SOURCE } from '../../tank/two-element-tank.ts';
import { TYPICAL_ZONE_SHARES, typicalAxialWPerK, typicalLossWPerK } from '../../tank/typical-tank.ts';
import { inBothUnits, percent } from '../findings/wording.ts';
import { BOUNDED_NAMES, type BoundableParameter, type FitSettings, type Interval } from '../result.ts';
import { sourceRan } from './determinacy.ts';
import { addDrawUnknowns, type DrawUnknowns } from './draw-unknowns.ts';
import { addHeatPumpUnknowns, rigHeight } from './heat-pump-unknowns.ts';
import { heightAtPosition, positionAtHeight } from './layers.ts';
import type { FitData, FitSensor } from './pieces.ts';
import type { Unknowns } from './unknowns.ts';

/** The standard deviation of ln UA among tanks of one size. */
export const LOSS_PRIOR_SPREAD = 0.45;

const SMALLEST_ZONE_SHARE = 0.02;
/** Keeps some loss on the side wall, whatever the user fixes the caps at. */
const LARGEST_CAP_SHARES = 0.98;
const ZONE_OF_ROLE = { lower: 0, middle: 1, upper: 2 };

/** The unknowns that all stretches share, with their bounds and priors. */
export interface TankUnknowns extends Pick<DrawUnknowns, 'inletAt' | 'flowGainAt'> {
  indices: number[];
  /** Those of the finer physics, which mean something only once the rest fits. */
  fine: number[];
  /** The index of the unknown behind each parameter. */
  indexOf: Record<BoundableParameter, number>;
  /** The index of each sensor's position; see `heightAtPosition`. */
  positions: number[];
  heatPump: number[];
  stirring: number;
  grading: number;
  /** Those that change the readings but not the water. */
  probesOnly: number[];
  /** The range that each parameter may take. */
  ranges: Record<BoundableParameter, Interval>;
  tankAt(point: Float64Array): LayeredParameters;
  modelAt(point: Float64Array): TankModel;
}

export function addTankUnknowns(unknowns: Unknowns, data: FitData, settings: FitSettings): TankUnknowns {
  const { sensors } = data;
  const { volumeM3 } = settings;
  const ranges = parameterRanges(settings);
  const logRange = ([low, high]: Interval): Interval => [Math.log(low), Math.log(high)];
  const indexOf = {
    // An element that never ran leaves no mark on the water, and a free height would only chase noise.
    V_u: unknowns.add(0.3 * volumeM3, (sourceRan(data, UPPER_SOURCE, volumeM3) ? 0.12 : 0.01) * volumeM3, ranges.V_u),
    // A share of the room that V_u leaves, so that box bounds keep V_l positive.
    V_m: unknowns.addWithoutPrior(0.72, 0.2, ranges.V_m[0] === ranges.V_m[1] ? [0, 0] : [0, 1]),
    UA: unknowns.add(Math.log(typicalLossWPerK(volumeM3)), LOSS_PRIOR_SPREAD, logRange(ranges.UA)),
    axialWPerK: unknowns.add(Math.log(typicalAxialWPerK(volumeM3)), 0.9, logRange(ranges.axialWPerK)),
    topCapShare: addCapShare(unknowns, 0.14, ranges.topCapShare),
    bottomCapShare: addCapShare(unknowns, 0.16, ranges.bottomCapShare),
  };
  // Days of use heat from cold again and again, and show the stirring far better than one test does.
  const isEveryday = data.pieces.some((piece) => piece.isEveryday);
  const stirring = unknowns.add(isEveryday ? 2.8 : 0, isEveryday ? 0.9 : 1.5, [0, 8]);
  const stirringDepth = isEveryday
    ? unknowns.add(Math.log(0.035), 0.8, logRange([0.005, 0.3]))
    : unknowns.add(Math.log(0.025), 0.5, logRange([0.005, 0.1]));
  const grading = unknowns.add(0, 0.35, isEveryday ? [0, 0] : [-0.8, 0.7]);
  const wall = isEveryday ? unknowns.add(0.03, 0.015, [0, 0.15]) : unknowns.add(0, 0.03, [0, 0.15]);
  const wallLag = unknowns.add(Math.log(300), 0.8, logRange([60, 3000]));
  const entrainment = unknowns.add(0, 0.05, [0, 0.6]);
  const plumeLag = unknowns.add(Math.log(100), 1, logRange([10, 900]));
  const probes = sensors.map((sensor) => addProbe(unknowns, sensor, sensors, rigHeight(sensor, data) !== undefined));
  const { drawnAt, inletAt, flowGainAt } = addDrawUnknowns(unknowns, data);
  const { indices: heatPump, heatPumpAt } = addHeatPumpUnknowns(unknowns, data, volumeM3, indexOf.UA);

  const volumesAt = (point: Float64Array): ZoneVolumes => {
    const V_u = point[indexOf.V_u];
    const largestM3 = Math.min(ranges.V_m[1], volumeM3 * (1 - SMALLEST_ZONE_SHARE) - V_u);
    const V_m = ranges.V_m[0] + point[indexOf.V_m] * (largestM3 - ranges.V_m[0]);
    return { V_l: volumeM3 - V_m - V_u, V_m, V_u };
  };
  const volumeIndices = [indexOf.V_u, indexOf.V_m];
  const isLowerUnseen = heatPump.length > 0 && !sourceRan(data, LOWER_SOURCE, volumeM3);
  unknowns.addPrior(volumeIndices, (point) => {
    const share = volumesAt(point).V_l / volumeM3;
    if (isLowerUnseen) return (share - TYPICAL_ZONE_SHARES.lower) / 0.003;
    // A bottom that is stirred every night could pass for none at all, but no element sits on the floor.
    return isEveryday ? Math.log(share / 0.15) / 0.35 : (share - 0.19) / 0.1;
  });
  sensors.forEach((sensor, index) => {
    const { position } = probes[index];
    const onRig = rigHeight(sensor, data);
    const expected = sensor.heightFraction ?? onRig ?? evenHeight(sensor, sensors);
    if (expected === undefined) return;
    if (onRig !== undefined)
      unknowns.start[position] = positionAtHeight(volumesAt(Float64Array.from(unknowns.start)), expected);
    const spread = (sensor.heightFraction ?? onRig) === undefined ? 0.3 : 0.015;
    const miss = (point: Float64Array): number => heightAtPosition(volumesAt(point), point[position]) - expected;
    unknowns.addPrior([...volumeIndices, position], (point) => miss(point) / spread);
  });

  const tankAt = (point: Float64Array): LayeredParameters => {
    const volumes = volumesAt(point);
    return {
      V_l: volumes.V_l,
      V_m: volumes.V_m,
      V_u: volumes.V_u,
      UA: clamp(Math.exp(point[indexOf.UA]), ...ranges.UA),
      topCapShare: point[indexOf.topCapShare],
      bottomCapShare: point[indexOf.bottomCapShare],
      axialWPerK: clamp(Math.exp(point[indexOf.axialWPerK]), ...ranges.axialWPerK),
      stirringWPerK: 0.3 * Math.expm1(point[stirring]),
      stirringDepth: Math.exp(point[stirringDepth]),
      layerGrading: point[grading],
      wallShare: point[wall],
      wallLagS: Math.exp(point[wallLag]),
      entrainmentShare: point[entrainment],
      plumeLagS: Math.exp(point[plumeLag]),
      ...drawnAt(point),
      ...heatPumpAt(point),
      sensors: probes.map(
        ({ position, lag, offset, plume }, index): LayeredSensor => ({
          role: sensors[index].role,
          name: sensors[index].name,
          heightFraction: heightAtPosition(volumes, point[position]),
          lagS: lagAtS(point, lag),
          offsetK: point[offset],
          plumeKPerKW: point[plume],
        }),
      ),
    };
  };
  const positions = probes.map(({ position }) => position);
  const probesOnly = [plumeLag, ...probes.flatMap(({ lag, offset, plume }) => [lag, offset, plume])];
  const fine = [
    plumeLag,
    ...probes.flatMap(({ lag, offset }) => [lag, offset]),
    stirringDepth,
    grading,
    wall,
    wallLag,
    entrainment,
    indexOf.topCapShare,
    indexOf.bottomCapShare,
  ];
  return {
    indices: [...unknowns.start.keys()],
    indexOf,
    positions,
    heatPump,
    stirring,
    grading,
    probesOnly,
    fine,
    ranges,
    inletAt,
    flowGainAt,
    tankAt,
    modelAt: (point) => tankModelOf(tankAt(point)),
  };
}

/** A cap loses about its share of the surface. Fittings can double that, but nothing makes it vanish. */
function addCapShare(unknowns: Unknowns, usualShare: number, range: Interval): number {
  const index = unknowns.addWithoutPrior(usualShare, 0.07, range);
  unknowns.addPrior([index], (point) => Math.log((point[index] + 0.001) / usualShare) / 0.35);
  return index;
}

/** Logarithmic for long lags only, so that the prior leaves an immersed probe free to have none. */
export const addLag = (unknowns: Unknowns): number => unknowns.add(0.9, 0.8, [0, 3.5]);
export const lagAtS = (point: Float64Array, index: number): number => 30 * Math.expm1(point[index]);

function addProbe(
  unknowns: Unknowns,
  sensor: FitSensor,
  sensors: FitSensor[],
  isOnRig: boolean,
): Record<'position' | 'lag' | 'offset' | 'plume', number> {
  const { role } = sensor;
  return {
    position:
      role === 'tank' || isOnRig
        ? unknowns.addWithoutPrior(3 * (evenHeight(sensor, sensors) ?? 0), 0.4, [0, 3])
        : unknowns.add(ZONE_OF_ROLE[role] + 0.4, 0.35, [0, 3]),
    lag: addLag(unknowns),
    offset: unknowns.add(0, 0.3, [-3, 3]),
    plume: unknowns.add(0, 1, role === 'middle' || role === 'upper' ? [0, 12] : [0, 0]),
  };
}

/** Where a further sensor would sit if those of its kind were spaced evenly. */
function evenHeight(sensor: FitSensor, sensors: FitSensor[]): number | undefined {
  const further = sensors.filter(({ role }) => role === 'tank');
  return sensor.role === 'tank' ? (further.indexOf(sensor) + 1) / (further.length + 1) : undefined;
}

/** The user's bounds take the place of the usual ones, as far as the tank stays physical. */
function parameterRanges({ volumeM3, bounds = {} }: FitSettings): Record<BoundableParameter, Interval> {
  if (!(volumeM3 > 0 && Number.isFinite(volumeM3))) {
    throw new UserError('input', 'The tank volume must be above zero. Give the water that the tank holds.');
  }
  const range = (name: BoundableParameter, usual: Interval, possible: Interval): Interval => {
    const [low, high] = bounds[name] ?? [Math.min(usual[0], possible[1]), usual[1]];
    const allowed: Interval = [Math.max(low, possible[0]), Math.min(high, possible[1])];
    if (allowed[0] <= allowed[1]) return allowed;
    const shown = (value: number): string => {
      if (name.endsWith('Share')) return percent(value);
      return name.startsWith('V_') ? inBothUnits('volume', value, 0) : inBothUnits('conductance', value, 2);
    };
    throw new UserError(
      'input',
      `The bounds on ${BOUNDED_NAMES[name]} leave no possible value. Give the lower first, and allow some value from ${shown(possible[0])} to ${shown(possible[1])}.`,
    );
  };
  const smallestM3 = SMALLEST_ZONE_SHARE * volumeM3;
  const zone: Interval = [smallestM3, volumeM3 - 2 * smallestM3];
  const V_m = range('V_m', zone, zone);
  const lossWPerK = typicalLossWPerK(volumeM3);
  const leastBottomShare = Math.max(0, bounds.bottomCapShare?.[0] ?? 0);
  const topCapShare = range('topCapShare', [0, 0.49], [0, Math.max(0, LARGEST_CAP_SHARES - leastBottomShare)]);
  return {
    V_m,
    V_u: range('V_u', zone, [smallestM3, Math.max(smallestM3, volumeM3 - smallestM3 - V_m[0])]),
    UA: range('UA', [lossWPerK / 20, lossWPerK * 20], [1e-3, 1e3]),
    axialWPerK: range('axialWPerK', [0.01, 30], [1e-4, 1e3]),
    topCapShare,
    bottomCapShare: range('bottomCapShare', [0, 0.49], [0, LARGEST_CAP_SHARES - topCapShare[1] + 1e-12]),
  };
}
