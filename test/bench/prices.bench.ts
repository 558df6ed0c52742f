import { rmSync } from 'node:fs';
import { runOnPrices } from '../support/price-run.ts';

const run = await runOnPrices('2026-10-01', '2026-11-01');
rmSync(run.dataFolder, { recursive: true });
const { seen, kWh } = run;
const share = (part, whole) => `${((100 * part) / whole).toFixed(1)}%`;
const listed = (entries) => entries.map(([date, count]) => `${Number(count.toFixed(1))} on ${date}`).join(', ');
const requests = Object.entries(run.requestsByDate);

console.log('Prices: a simulated October on a loopback price server, with a late day, a dead day and a clock change');
console.log(
  `  wrong prices: ${run.wrongPrices}; hours without a price of their own: ${listed(Object.entries(run.unpricedH))}`,
);
console.log(
  `  requests: one on each of ${requests.filter(([, count]) => count === 1).length} days; ${listed(requests.filter(([, count]) => count > 1))}`,
);
console.log(`  notices: ${[...run.late].join(', ')}; prices held at the end: ${run.slots.length}`);
console.log(
  `  energy in the negative hour ${share(kWh.negative, seen.energyKWh)}, in the three dear ones ${share(kWh.dear, seen.energyKWh)}`,
);
console.log(`  hottest water ${seen.hottestC.toFixed(1)} °C; cold water ${share(seen.coldL, seen.drawnL)}`);
