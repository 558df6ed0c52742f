// Seeded faults against the whole control step, on the tests' own houses.
import { ControlledHouse } from './control-loop.ts';
import { NIGHT_TARIFF } from './tariff-cases.ts';
import { dice } from './truth/dice.ts';
import { HOUSE_START_S, randomHouse } from './truth/random-house.ts';

export const LIMIT_C = 55;
const STEP_S = 60;
const FOLLOWED_H = 25;
const AFTER_NAMED_H = 3;

/** From now on these probes give what `heldFrom` makes of their last reading. */
const hold = (probes, heldFrom) => (run) => {
  const { alter } = run;
  const heldC = Object.fromEntries(probes.map((probe) => [probe, heldFrom(run.readings.temperaturesC[probe])]));
  run.alter = (reading) => {
    const altered = alter(reading);
    return { ...altered, nodesC: { ...altered.nodesC, ...heldC } };
  };
};

/** It works loose inside the insulation, and takes half an hour to lose most of its heat. */
const fallSlowly = (probe) => (run) => {
  const { alter, house } = run;
  const { stepK } = house.spec.probes[probe];
  let tipC = run.readings.temperaturesC[probe];
  run.alter = (reading) => {
    const altered = alter(reading);
    tipC += (house.roomC - tipC) * -Math.expm1(-run.stepS / 1800);
    return { ...altered, nodesC: { ...altered.nodesC, [probe]: stepK * Math.round(tipC / stepK) } };
  };
};

const probeFaults = (probe) => ({
  [`${probe} falls`]: { channel: probe, start: ({ house }) => house.dropProbe(probe) },
  [`${probe} falls slowly`]: { channel: probe, start: fallSlowly(probe) },
  [`${probe} sticks`]: { channel: probe, start: hold([probe], (lastC) => lastC) },
  [`${probe} sticks at 40`]: { channel: probe, start: hold([probe], () => 40) },
  [`${probe} is silent`]: { channel: probe, start: hold([probe], () => null) },
});

/** `channel` is what a notice must name. An element can be missed only once it is switched on. */
export const FAULTS = {
  ...probeFaults('upper'),
  ...probeFaults('middle'),
  ...probeFaults('lower'),
  'all freeze': { code: 'sensors-frozen', start: hold(['lower', 'middle', 'upper'], (lastC) => lastC) },
  'lower element dies': { code: 'no-heat', element: 'lower', start: ({ house }) => house.killElement('lower') },
  'upper element dies': { code: 'no-heat', element: 'upper', start: ({ house }) => house.killElement('upper') },
  'cut-out trips': {
    code: 'no-heat',
    start: ({ house }) => {
      house.isCutOut = true;
    },
  },
};

/** A house of any wiring, with or without meters, a model and a tariff. Stock thermostats are set as the docs ask. */
export function campaignHouse(seed, changes = {}, options = {}) {
  const { between, chance } = dice(seed, 20);
  const wiring =
    changes.wiring ?? ['independent', 'independent', 'interlocked', 'single-relay'][Math.floor(between(0, 4))];
  const spec = randomHouse(seed, {
    wiring,
    thermostatC: wiring === 'independent' ? between(58, 68) : between(48, 50.5),
    meters: { power: chance(0.5), flow: chance(0.15), room: chance(0.5) },
    startC: between(35, 44),
    startS: HOUSE_START_S + 3600 * Math.floor(between(0, 7 * 24)),
    ...changes,
  });
  const model = [null, 'label', 'true sizes'][Math.floor(between(0, 3))];
  return new ControlledHouse(spec, { model, tariff: chance(0.5) ? NIGHT_TARIFF : null, ...options }, STEP_S);
}

const isRaised = ({ severity }) => severity !== 'info';

/** Starts the faults, follows the house for `hours` or until `afterNamedH` after the notice, and says what happened. */
export function followFaults(run, names, hours = FOLLOWED_H, afterNamedH = hours) {
  const { house } = run;
  const faults = names.map((name) => FAULTS[name]);
  const [fromS, before] = [house.timeS, { ...house.totals, closures: run.closures }];
  const outcome = { hottestC: 0, namedAfterH: null, missedAfterH: null, unnoticedColdH: 0, raised: new Set() };
  const isOneRelay = house.spec.wiring === 'single-relay';
  let coldS = 0;
  for (const fault of faults) fault.start(run);
  const [{ channel, code, element }] = faults;
  for (let hoursIn = 0; hoursIn < Math.min(hours, (outcome.namedAfterH ?? hours) + afterNamedH); ) {
    const { notices, powerW } = run.step();
    hoursIn = (house.timeS - fromS) / 3600;
    const raised = notices.filter(isRaised);
    for (const each of raised) outcome.raised.add(`${each.code} ${each.channel ?? ''}`.trim());
    if (raised.some((each) => (code ? each.code === code : each.channel === channel))) outcome.namedAfterH ??= hoursIn;
    const calls = (each) => house.thermostats[each].isCalling && (powerW[each] > 0 || (isOneRelay && powerW.lower > 0));
    if ((element ? [element] : ['lower', 'upper']).some(calls)) outcome.missedAfterH ??= hoursIn;
    const topC = house.water.temperatureAtC(1);
    outcome.hottestC = Math.max(outcome.hottestC, topC);
    const isTold = raised.length > 0 || notices.some((each) => each.code === 'hot-water-used-up');
    coldS = topC < 40 && !isTold ? coldS + run.stepS : 0;
    outcome.unnoticedColdH = Math.max(outcome.unnoticedColdH, coldS / 3600);
  }
  const { tapL, coldL } = house.totals;
  return {
    ...outcome,
    tapL: tapL - before.tapL,
    coldL: coldL - before.coldL,
    closures: run.closures - before.closures,
  };
}

/** One run in five has a second fault, which starts with the first. One in four is followed for the whole day. */
export function faultRun(seed, only = undefined) {
  const { between, chance } = dice(seed, 21);
  const kinds = Object.keys(FAULTS);
  const pick = () => kinds[Math.floor(between(0, kinds.length))];
  const [first, second] = [pick(), pick()];
  const names = only ? [only] : chance(0.2) && second !== first ? [first, second] : [first];
  const run = campaignHouse(seed).run(between(3, 7));
  const { wiring, meters } = run.house.spec;
  const isWhole = seed % 4 === 0;
  const outcome = followFaults(run, names, FOLLOWED_H, isWhole ? FOLLOWED_H : AFTER_NAMED_H);
  return { seed, names, wiring, metered: meters.power, isWhole, ...outcome };
}

const NAMED_WITHIN_H = {
  'upper falls': 2,
  'upper falls slowly': 2,
  'upper sticks': 6,
  'upper sticks at 40': 6,
  'upper is silent': 0.1,
  'middle falls': 12,
  'middle falls slowly': 12,
  'middle sticks': 12,
  'middle sticks at 40': 12,
  'middle is silent': 0.1,
  'all freeze': 6,
};
const LOST_HEAT_WITHIN_H = 24;

/** The promises that one run breaks. With two faults, only that a cold house is told. */
export function brokenPromises({ names, hottestC, namedAfterH, missedAfterH, unnoticedColdH }) {
  const broken = unnoticedColdH >= 2 ? ['cold unnoticed'] : [];
  if (names.length > 1) return broken;
  const [name] = names;
  if (hottestC > LIMIT_C + 3) broken.push('too hot');
  if (name in NAMED_WITHIN_H && !(namedAfterH !== null && namedAfterH <= NAMED_WITHIN_H[name]))
    broken.push('named late');
  const isOverdue = missedAfterH !== null && (namedAfterH ?? FOLLOWED_H) - missedAfterH > LOST_HEAT_WITHIN_H;
  if (FAULTS[name].code === 'no-heat' && isOverdue) broken.push('named late');
  return broken;
}

/** Everything above `info` that a healthy house raises. */
export function healthyRun(seed, days) {
  const run = campaignHouse(seed);
  const raised = new Set();
  let hottestC = 0;
  run.run(24 * days, ({ notices }) => {
    hottestC = Math.max(hottestC, run.house.water.temperatureAtC(1));
    for (const each of notices.filter(isRaised)) raised.add(`${each.code} ${each.channel ?? ''}`.trim());
  });
  const { tapL, coldL } = run.house.totals;
  return { seed, raised: [...raised], tapL, coldL, hottestC, closures: run.closures, wiring: run.house.spec.wiring };
}
