// node examples/library/fit-and-export.mjs
import { fileURLToPath } from 'node:url';
import { compare, exportModel, fit, labelModel, readLogs, simulate } from 'tankfit';

const example = (name) => fileURLToPath(new URL(`../${name}`, import.meta.url));

const data = await readLogs(example('heating-and-rest.csv'), { simulated: true });
const { result, model } = fit({ data, volumeL: 189.3, name: 'Example' });
console.log(`Upper zone: ${(1000 * result.threeNode.parameters.V_u).toFixed(0)} L`);

const label = labelModel({ volumeL: 189.3, elementW: 4500 });
for (const row of compare({ models: [model, label], data: await readLogs(example('another-day.csv')) })) {
  console.log(`${row.label}: ${row.outletK?.toFixed(2)} K`);
}

const shower = { durationS: 480, flowLMin: 6, inletC: 10 };
const { steps } = simulate({ model, startC: 50, steps: [shower, shower] });
console.log(`Hot water after each shower: ${steps.map(({ hotWaterL }) => hotWaterL.toFixed(0)).join(' and ')} L`);

console.log(`Exported ${exportModel({ model, format: 'python-layered' }).fileName}`);
