// A law's cost and comfort in a simulated house, and the laws that a user could have instead. No product code is used.
import { thermostats } from './everyday-log.ts';
import { House } from './house.ts';
import { DAY_S } from './household.ts';

export function priceAt(tariff, timeS) {
  if (tariff.kind === 'series') return tariff.slots[Math.floor((timeS - tariff.slots[0].startS) / 3600)].pricePerKWh;
  const [{ start, end, pricePerKWh }] = tariff.periods;
  const hour = (timeS % DAY_S) / 3600;
  return hour >= Number.parseInt(start, 10) && hour < Number.parseInt(end, 10) ? pricePerKWh : tariff.basePricePerKWh;
}

const pricesFrom = (tariff, fromS, hours) =>
  Array.from({ length: hours }, (_, hour) => priceAt(tariff, fromS + 3600 * hour));

/** Asks `answer` once for each hour. */
function hourly(answer) {
  const known = new Map();
  return (timeS) => {
    const hourS = timeS - (timeS % 3600);
    if (!known.has(hourS)) known.set(hourS, answer(hourS));
    return known.get(hourS);
  };
}

/** The cheap rate, or each day's eight cheapest hours. */
const cheapHours = (tariff) =>
  hourly((hourS) => {
    const rising = pricesFrom(tariff, hourS - (hourS % DAY_S), 24).sort((a, b) => a - b);
    return priceAt(tariff, hourS) <= rising[tariff.kind === 'series' ? 7 : 0];
  });

/** On stock wiring the heater's own thermostats do the switching, behind closed relays. */
export const thermostatLaw = ({ wiring }) =>
  wiring === 'independent' ? thermostats() : () => ({ lower: 1, upper: 1 });

/**
 * The lower element runs in the cheap hours, and tops up in a window's last 90 minutes. The upper element stays on its
 * thermostat; where one relay feeds both, that relay also closes while the top is under the band.
 */
export function timeSwitchLaw({ wiring, probes }, tariff) {
  const mayHeat = cheapHours(tariff);
  const topsUp = (timeS) => !mayHeat(timeS + 5400) || !mayHeat(timeS + 2700);
  if (wiring === 'independent') return thermostats({ mayHeat, topsUp });
  if (wiring === 'interlocked') return ({ timeS }) => ({ lower: Number(mayHeat(timeS)), upper: 1 });
  let topCalls = false;
  return ({ timeS, water }) => {
    topCalls = water.temperatureAtC(probes.upper.heightFraction) < (topCalls ? 48 : 44);
    return { lower: Number(mayHeat(timeS) || topCalls), upper: 0 };
  };
}

/** Fills the tank in the two cheapest of the hours around now, keeps the top warm, and lets it run down late at night. */
export function priceRuleLaw({ probes }, tariff) {
  const fills = hourly((hourS) => {
    const [now, ...later] = pricesFrom(tariff, hourS, 7);
    const earlier = pricesFrom(tariff, Math.max(hourS - 4 * 3600, tariff.slots?.[0].startS ?? 0), 4);
    return later.filter((price) => price <= now).length < 2 && earlier.filter((price) => price < now).length < 2;
  });
  const calls = { lower: false, upper: false };
  return ({ timeS, water }) => {
    const [middleC, upperC] = [probes.middle, probes.upper].map(({ heightFraction }) =>
      water.temperatureAtC(heightFraction),
    );
    const hour = (timeS % DAY_S) / 3600;
    calls.upper = hour >= 5 && hour < 22.5 && upperC < (calls.upper ? 48 : 45);
    calls.lower = fills(timeS) && middleC < (calls.lower ? 52.5 : 50.5);
    return { lower: Number(calls.lower && !calls.upper), upper: Number(calls.upper) };
  };
}

/**
 * Runs `law(house, readings)`, which gives the relays, and scores the days after the first `settleDays`. The heat that
 * the tank gained or lost over them is settled at the last day's lowest price.
 */
export function runTrial(spec, tariff, law, { days = 28, settleDays = 7, stepS = 60 } = {}) {
  const house = new House(spec);
  let readings = house.read();
  let relays = { lower: 0, upper: 0 };
  let hottestOutletC = -Infinity;
  const runFor = (spanDays) => {
    const before = { ...house.totals, storedJ: house.water.storedJ() };
    let [cost, closures] = [0, 0];
    for (let step = 0; step < (spanDays * DAY_S) / stepS; step++) {
      const next = law(house, readings);
      closures += Number(next.lower > 0 && !relays.lower) + Number(next.upper > 0 && !relays.upper);
      relays = next;
      const price = priceAt(tariff, house.timeS);
      readings = house.step(relays, stepS);
      hottestOutletC = Math.max(hottestOutletC, house.water.temperatureAtC(1));
      cost += (price * (house.powerW.lower + house.powerW.upper) * stepS) / 3.6e6;
    }
    const lowestPrice = Math.min(...pricesFrom(tariff, Math.max(spec.startS, house.timeS - DAY_S), 24));
    cost -= (lowestPrice * (house.water.storedJ() - before.storedJ)) / 3.6e6;
    const { coldL, tapL, hottestC, electricJ } = house.totals;
    return {
      cost: cost / spanDays,
      kWh: (electricJ - before.electricJ) / 3.6e6 / spanDays,
      coldPercent: (100 * (coldL - before.coldL)) / (tapL - before.tapL),
      closures: closures / spanDays,
      hottestC,
      hottestOutletC,
    };
  };
  runFor(settleDays);
  return runFor(days);
}
