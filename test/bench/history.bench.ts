// The daily history's estimates against the truth: each house lives the same days again under the thermostat.
import { Bookkeeper, daySummaries, emptyLedger } from '../../main/controller/ledger.ts';
import { meanPrice } from '../../shared/control/tariff/prices.ts';
import { PAPER_TARIFF, tariffSchema } from '../../shared/control/tariff/tariff.ts';
import { sum } from '../../shared/numerics/basics.ts';
import { ControlledHouse } from '../support/control-loop.ts';
import { HOUSE_START_S, randomHouse } from '../support/truth/random-house.ts';

const houses = Number(process.argv[2] ?? 8);
const [SETTLING_DAYS, DAYS, STEP_S] = [2, 7, 60];
const TARIFFS = {
  'evening peak': PAPER_TARIFF,
  'night rate': tariffSchema.parse({
    kind: 'time-of-use',
    basePricePerKWh: 0.3,
    periods: [{ start: '00:00', end: '07:00', pricePerKWh: 0.12 }],
  }),
};

/** Gives the history's totals under each tariff, and the house's true ones. */
function live(seed, tariff, mode) {
  const run = new ControlledHouse(randomHouse(seed), { tariff, settings: { mode } }, STEP_S).run(24 * SETTLING_DAYS);
  const before = { ...run.house.totals };
  const intervals = [];
  run.run(24 * DAYS, ({ estimate, activity }) => {
    const { timeS, powerW } = run.house;
    const water = { drawnL: estimate.drawnL, outletC: estimate.water.layersC.at(-1) };
    const heat = { powerW: powerW.lower + powerW.upper, isShifting: activity !== 'thermostat' };
    intervals.push({ startS: timeS - STEP_S, durationS: STEP_S, ...heat, ...water });
  });
  return (priced) => {
    const [ledger, bookkeeper] = [emptyLedger(), new Bookkeeper(run.setup.tank)];
    for (const interval of intervals) bookkeeper.book(ledger, interval, { ...run.setup, tariff: priced });
    const days = daySummaries(ledger, run.house.timeS, 'UTC');
    return { total: (key) => sum(days.map((day) => day[key])), truly: (key) => run.house.totals[key] - before[key] };
  };
}

function spread(errors) {
  const sorted = errors.toSorted((first, second) => first - second).map((error) => (100 * error).toFixed(1));
  return `median ${sorted[sorted.length >> 1]}%, from ${sorted[0]}% to ${sorted.at(-1)}%`;
}

console.log(`${houses} simulated houses without a flow meter, ${DAYS} days each. Errors against the truth:`);
const byThermostat = Array.from({ length: houses }, (_, house) => live(house + 1, null, 'thermostat'));
for (const [name, tariff] of Object.entries(TARIFFS)) {
  const pairs = byThermostat.map((theirs, house) => [live(house + 1, tariff, 'auto')(tariff), theirs(tariff)]);
  const over = (error) => spread(pairs.map(([ours, theirs]) => error(ours, theirs)));
  const averagePrice = meanPrice(tariff, 'UTC', HOUSE_START_S, 7 * 86_400);
  console.log(name);
  console.log(
    `  the thermostat's cost: ${over((ours, theirs) => ours.total('thermostatCost') / theirs.total('cost') - 1)}`,
  );
  console.log(
    `  the same by the mean price: ${over((ours, theirs) => (ours.total('energyKWh') * averagePrice) / theirs.total('cost') - 1)}`,
  );
  console.log(`  use: ${over((ours) => ours.total('usedL') / ours.truly('drawnL') - 1)}`);
  console.log(
    `  cold water, in points of use: ${over((ours) => (ours.total('coldL') - ours.truly('coldL')) / ours.truly('drawnL'))}`,
  );
}
