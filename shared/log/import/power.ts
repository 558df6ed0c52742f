import { quantile, sum } from '../../numerics/basics.ts';
import { converted } from '../../tank/units.ts';
import { attributePower, type ElementPowers } from '../attribute-power.ts';
import { compressorSpans } from '../compressor-runs.ts';
import type { Exclusion, Log } from '../log.ts';
import { HEATING_FROM_W } from '../segments.ts';
import { extentOf, sampleOf } from '../statistics.ts';
import { isPowerRole } from './choices.ts';
import { compressorOnMeter, includesCompressor, type SourceOptions } from './compressor.ts';
import { guessPowerUnit, METER_ERROR_CODES } from './meters.ts';
import { counted, listed, type Notes, quoted } from './notes.ts';
import { guessPolarity, switchStates } from './relays.ts';
import { rateOfMeter, resampled } from './resample.ts';
import { assign, isCounter, type Signal } from './signal.ts';
import { isWarming, stepsOfHeating } from './warming.ts';

type Readings = Pick<Log, 'timeS' | 'sensors' | 'flowLMin'>;
export type Powers = ElementPowers &
  Pick<Log, 'powerSource' | 'powerSplitInferred' | 'exclusions' | 'compressorW' | 'standbyW'>;

const MOST_POSSIBLE_W = 100_000;
const RATING_STEP = "Give the rating on the element's nameplate (--element-power 4500W).";

function withoutIdleFloor(watts: Float64Array, signal: Signal, notes: Notes): Float64Array {
  const floorW = quantile(
    sampleOf(watts).filter((value) => value < HEATING_FROM_W),
    0.25,
  );
  if (!(Math.abs(floorW) >= 0.2)) return watts;
  signal.idleW = Math.max(0, floorW);
  if (floorW >= 5) {
    notes.add(
      'info',
      'idle-floor',
      `${quoted(signal.name)} shows ${Math.round(floorW)} W at idle. That is not counted as heat.`,
      'Nothing needs doing.',
    );
  }
  return watts.map((value) => (value < HEATING_FROM_W ? 0 : value - floorW));
}

/** A meter that fails to answer leaves a full register or a row of nines, far from anything that it really reads. */
function leaveOutErrorCodes(signal: Signal, notes: Notes): void {
  const { series, name, quantity, extent } = signal;
  const { values } = series;
  if (quantity !== 'power' || ![...METER_ERROR_CODES].some((code) => code >= extent.min && code <= extent.max)) return;
  const readings = values.map((value) => (METER_ERROR_CODES.has(value) ? Number.NaN : value));
  const { min, max } = extentOf(readings);
  const isCode = (value: number): boolean =>
    METER_ERROR_CODES.has(value) && (value > 0 ? value > 1.2 * max : value < 1.2 * min);
  const codes = values.filter(isCode);
  if (codes.length === 0) return;
  const text = `${quoted(name)} holds a meter's error code, such as ${codes[0]}, in ${counted(codes.length, 'row')}. The power there is unknown.`;
  notes.add('warn', 'meter-fault', text, "Check the meter's wiring or link.");
  signal.series = { ...series, values: values.map((value) => (isCode(value) ? Number.NaN : value)) };
  signal.extent = extentOf(signal.series.values);
}

/** A signal on the log's times: in watts, or as 1 and 0 for a switch. */
function readPower(signal: Signal, timeS: Float64Array, notes: Notes): Float64Array {
  const { series, unit, extent, name } = signal;
  if (unit?.quantity === 'switch') return switchStates(signal, timeS);
  if (unit?.quantity === 'energy') {
    const isTotal = isCounter(series);
    // A counter that drops out and comes back leaps by all it has ever counted.
    signal.values = rateOfMeter(series, converted(series.values, unit), timeS, isTotal).map((watts) =>
      watts > MOST_POSSIBLE_W ? Number.NaN : watts,
    );
    if (!isTotal) {
      const text = `${quoted(name)} rises and falls, so each value is read as the energy used from its row to the next.`;
      notes.add('warn', 'interval-energy', text, 'Check on the plot that the power starts where the warming does.');
    }
    return withoutIdleFloor(signal.values, signal, notes);
  }
  signal.values = converted(series.values, unit);
  const [leastW, mostW] = [extent.min, extent.max].map((value) => unit?.convert?.(value) ?? value);
  if (mostW > MOST_POSSIBLE_W) {
    const text = `${quoted(name)} reaches ${Math.round(mostW / 1000)} kW when read as ${unit?.symbol}, which no element does.`;
    notes.add(
      'fail',
      'wrong-unit',
      text,
      `Set its true unit (--map "${signal.role}=${name}:UNIT"), or correct that reading.`,
    );
  }
  const isReversed = leastW < -4 * HEATING_FROM_W && mostW < HEATING_FROM_W;
  if (isReversed)
    notes.add(
      'warn',
      'negative-power',
      `${quoted(name)} is negative, and is read as positive.`,
      'Turn the current clamp round.',
    );
  return withoutIdleFloor(
    resampled(series, isReversed ? signal.values.map(Math.abs) : signal.values, timeS, 'hold'),
    signal,
    notes,
  );
}

/** A few "watts" that come and go while the tank warms are kilowatts under the wrong label. */
function checkKilowatts(signals: Signal[], readings: Readings, notes: Notes): void {
  if (!signals.every(({ unit, unitBasis, extent }) => unit?.symbol === 'W' && unitBasis === 'name' && extent.max < 20))
    return;
  const suspect = signals.find(({ extent }) => extent.max > 0.5 && extent.min < extent.max / 10);
  if (!suspect || !isWarming(readings)) return;
  const text = `${quoted(suspect.name)} is labelled W, but reaches only ${suspect.extent.max} while the tank warms.`;
  notes.add('fail', 'wrong-unit', text, `Set its true unit (--map "${suspect.role}=${suspect.name}:kW").`);
}

function splitBySwitches(
  readings: Readings,
  totalW: Float64Array,
  lower: Float64Array,
  upper: Float64Array,
): ElementPowers {
  const powers = attributePower(readings, totalW);
  for (let row = 0; row < totalW.length; row++) {
    // A meter lags its relay; power with both switches open stays with the zone that warms.
    const closed = lower[row] + upper[row];
    if (!(closed > 0)) continue;
    powers.powerLowerW[row] = (totalW[row] * lower[row]) / closed;
    powers.powerUpperW[row] = (totalW[row] * upper[row]) / closed;
  }
  return powers;
}

/** Two unnamed elements: the one under which the upper zone warms more is the upper one. */
function nameTwins(
  readings: Readings,
  twins: Signal[],
  watts: Map<Signal, Float64Array>,
  ratingW: number,
  notes: Notes,
): void {
  const upperLean = twins.map((signal) => {
    const own =
      watts.get(signal)?.map((value) => (value || 0) * (signal.quantity === 'switch' ? ratingW : 1)) ?? readings.timeS;
    return sum(attributePower(readings, own).powerUpperW) / sum(own) - 0.5 || 0;
  });
  const [lower, upper] = upperLean[0] > upperLean[1] ? twins.toReversed() : twins;
  assign(lower, 'power-lower', 'data');
  assign(upper, 'power-upper', 'data');
  const text = `${quoted(lower.name)} is read as the lower element and ${quoted(upper.name)} as the upper, from the zones that warm.`;
  notes.add(
    Math.abs(upperLean[0] - upperLean[1]) > 0.4 ? 'info' : 'warn',
    'assumed-elements',
    text,
    'If that is wrong, set their roles (--map power-lower=COLUMN).',
  );
}

function withoutPower(readings: Readings, ratingW: number | undefined, notes: Notes): Powers {
  const warms = isWarming(readings);
  if (warms && ratingW) {
    const text = 'no power was logged, so the times of heating are taken from the rising temperatures.';
    notes.add(
      'warn',
      'inferred-heating',
      text,
      'Check the shaded heating on the plot. Log the power for a better fit.',
    );
    const powers = attributePower(
      readings,
      stepsOfHeating(readings).map((isOn) => isOn * ratingW),
    );
    return { ...powers, powerSource: 'assumed', powerSplitInferred: true, exclusions: [] };
  }
  if (warms && !notes.findings.some(({ severity }) => severity === 'fail')) {
    notes.add(
      'fail',
      'element-power-needed',
      'the tank warms, but no power was logged.',
      `${RATING_STEP} Or name the power's column (--map power=COLUMN).`,
    );
  }
  const zeros = new Float64Array(readings.timeS.length);
  return {
    powerLowerW: zeros,
    powerUpperW: zeros.slice(),
    powerSource: 'missing',
    powerSplitInferred: false,
    exclusions: [],
  };
}

/** A compressor that is logged as on and off gives no watts, so its runs can only be left out. */
function switchedCompressor(all: Signal[], timeS: Float64Array): Exclusion[] {
  return all
    .filter(
      ({ meaning, quantity, role, note }) =>
        quantity === 'switch' && (role ? role === 'compressor' : meaning.isCompressor && !note),
    )
    .flatMap(({ series, extent }) => {
      const values = resampled(series, series.values, timeS, 'hold');
      return compressorSpans(timeS, (row) => values[row] > extent.max / 4 && extent.min < extent.max / 4);
    });
}

/** Finds the compressor's watts, on its own meter or the heater's, and takes them out of the heater's in `read`. */
function takeCompressor(
  readings: Readings,
  read: Map<Signal, Float64Array>,
  options: SourceOptions,
  notes: Notes,
): Pick<Log, 'compressorW' | 'standbyW'> {
  const [own, total] = ['compressor', 'power'].map((wanted) =>
    [...read.keys()].find(({ role, quantity }) => role === wanted && quantity !== 'switch'),
  );
  const totalW = total && read.get(total);
  let runningW: Float64Array | undefined = own && read.get(own)?.map((watts) => (watts < HEATING_FROM_W ? 0 : watts));
  if (!own && totalW && readings.sensors.length > 0) runningW = compressorOnMeter(readings, totalW, options, notes);
  if (!runningW?.some((watts) => watts > 0)) return {};
  if (total && totalW && includesCompressor(totalW, runningW)) {
    const slack = own ? 0.25 : 0;
    read.set(
      total,
      totalW.map((watts, row) =>
        watts - runningW[row] < HEATING_FROM_W + slack * runningW[row] ? 0 : watts - runningW[row],
      ),
    );
  }
  const standbyW = (own ?? total)?.idleW ?? 0;
  return { compressorW: runningW.map((watts) => (watts > 0 ? watts + standbyW : watts)), standbyW };
}

/** Each source's watts, from whatever the signals hold: watts, counters, switches, one meter or nothing. */
export function sourcePowers(readings: Readings, all: Signal[], options: SourceOptions, notes: Notes): Powers {
  const { timeS } = readings;
  const ratingW = options.elementPowerW;
  const signals = all.filter(
    ({ role, quantity, extent }) =>
      role && isPowerRole(role) && extent.count > 0 && !(role === 'compressor' && quantity === 'switch'),
  );
  for (const signal of signals) leaveOutErrorCodes(signal, notes);
  const warms = signals.some(({ unit }) => !unit) && isWarming(readings);
  for (const signal of signals) guessPowerUnit(signal, warms, notes);
  checkKilowatts(signals, readings, notes);
  const read = new Map(signals.map((signal) => [signal, readPower(signal, timeS, notes)]));
  guessPolarity(read, readings, notes);
  const totals = signals.filter(({ role }) => role === 'power');
  if (totals.length === 2) nameTwins(readings, totals, read, ratingW ?? 1000, notes);
  const [lower, upper, total] = ['power-lower', 'power-upper', 'power'].map((role) =>
    signals.find((signal) => signal.role === role),
  );
  const isSwitch = (signal: Signal | undefined): boolean => signal?.quantity === 'switch';
  const raw = (signal: Signal | undefined): Float64Array =>
    (signal && read.get(signal)) ?? new Float64Array(timeS.length);
  const isMetered = total !== undefined && !isSwitch(total);
  const rated = isMetered ? [] : signals.filter((signal) => isSwitch(signal) && raw(signal).some(Boolean));
  if (rated.length > 0 && !ratingW) {
    notes.add(
      'fail',
      'element-power-needed',
      `${listed(rated.map(({ name }) => name))}: on and off do not give the watts.`,
      RATING_STEP,
    );
  }
  if (signals.length === 0)
    return { ...withoutPower(readings, ratingW, notes), exclusions: switchedCompressor(all, timeS) };
  const wattsOf = (signal: Signal | undefined): Float64Array => {
    if (!signal || !rated.includes(signal)) return raw(signal);
    // Without a rating nothing is fitted, but the plot still shows when the element ran.
    const watts = raw(signal).map((isOn) => isOn * (ratingW ?? HEATING_FROM_W));
    if (ratingW) signal.values = watts;
    return watts;
  };
  const powerSource = rated.length === 0 ? 'measured' : ratingW ? 'assumed' : 'missing';
  const compressor = takeCompressor(readings, read, options, notes);
  const exclusions = compressor.compressorW ? [] : switchedCompressor(all, timeS);
  const known = { powerSource, powerSplitInferred: false, exclusions, ...compressor } as const;
  if (!total || (lower && upper && !(isMetered && isSwitch(lower))))
    return { ...known, powerLowerW: wattsOf(lower), powerUpperW: wattsOf(upper) };
  const totalW = wattsOf(total);
  if (isSwitch(lower) || isSwitch(upper))
    return { ...known, ...splitBySwitches(readings, totalW, raw(lower), raw(upper)) };
  if (lower || upper) {
    const oneW = raw(lower ?? upper);
    const otherW = totalW.map((watts, row) => (watts - oneW[row] < HEATING_FROM_W ? 0 : watts - oneW[row]));
    return { ...known, powerLowerW: lower ? oneW : otherW, powerUpperW: lower ? otherW : oneW };
  }
  return {
    ...known,
    ...attributePower(readings, totalW, compressor.compressorW !== undefined),
    powerSplitInferred: extentOf(totalW).max >= HEATING_FROM_W,
  };
}
