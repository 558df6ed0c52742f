import { readdirSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { runMonth } from '../support/controller-month.ts';

// Link drops and clock changes only: a restart would hide a leak.

const days = Number(process.argv[2] ?? 30);
const heapMb = [];

function measure(rig) {
  rig.events.length = 0;
  globalThis.gc();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  heapMb.push((heapUsed + arrayBuffers) / 2 ** 20);
}

const startCpu = process.cpuUsage();
const { rig, seen } = await runMonth({ days, faults: ['linkDrop', 'clockStep'], onDay: measure });
const { user, system } = process.cpuUsage(startCpu);
const files = readdirSync(rig.dataFolder, { recursive: true }).map((name) => statSync(join(rig.dataFolder, name)).size);
await rig.stop();
rmSync(rig.dataFolder, { recursive: true });

const settled = Math.min(6, days - 1);
console.log(
  `Controller: ${days} simulated days of the planner in one process, with a link drop or a clock step each day`,
);
console.log(
  `  heap after day ${settled + 1}: ${heapMb[settled].toFixed(1)} MB; after day ${days}: ${heapMb.at(-1).toFixed(1)} MB; ratio ${(heapMb.at(-1) / heapMb[settled]).toFixed(2)}`,
);
console.log(`  data folder: ${(files.reduce((total, size) => total + size) / 2 ** 20).toFixed(1)} MB`);
console.log(`  CPU, with the simulated tank: ${((user + system) / 1e6 / days).toFixed(2)} s a day`);
console.log(
  `  hottest water ${seen.hottestC.toFixed(1)} °C; cold water ${((100 * seen.coldL) / seen.drawnL).toFixed(1)}%`,
);
