// Fits a log, then runs the controller for a day against a tank of twelve slices that owes nothing to TankFit.
// npx tsx examples/library/control-a-simulator.ts examples/heating-and-rest.csv
import { createController, fit, type Powers, readLogs } from 'tankfit';

const [SLICES, SLICE_L, STEP_S, ROOM_C, INLET_C] = [12, 189.3 / 12, 30, 20, 12];
const SLICE_J_PER_K = SLICE_L * 4181;
const slicesC: number[] = Array(SLICES).fill(45);

function advance(powerW: Powers, flowLMin: number): void {
  const moved = (flowLMin * STEP_S) / 60 / SLICE_L;
  for (let slice = SLICES - 1; slice >= 0; slice--) {
    slicesC[slice] += moved * ((slicesC[slice - 1] ?? INLET_C) - slicesC[slice]);
    slicesC[slice] -= (0.16 * (slicesC[slice] - ROOM_C) * STEP_S) / SLICE_J_PER_K;
  }
  slicesC[3] += (powerW.lower * STEP_S) / SLICE_J_PER_K;
  slicesC[9] += (powerW.upper * STEP_S) / SLICE_J_PER_K;
  for (let pass = 0; pass < 40; pass++) {
    for (let slice = 1; slice < SLICES; slice++) {
      const [belowC, aboveC] = [slicesC[slice - 1], slicesC[slice]];
      if (belowC > aboveC) slicesC.fill((belowC + aboveC) / 2, slice - 1, slice + 1);
    }
  }
}

const { model } = fit({ data: await readLogs(process.argv[2]), volumeL: 189.3 });
const controller = createController({
  model,
  tank: { volumeL: 189.3, elementW: 4500 },
  tariff: { kind: 'time-of-use', basePricePerKWh: 0.2, periods: [{ start: '16:00', end: '21:00', pricePerKWh: 0.5 }] },
});

const midnightS = Date.UTC(2026, 0, 5) / 1000;
const warnings = new Set<string>();
let [coldestTapC, hottestC, peakKWh] = [100, 0, 0];
for (let atS = 0; atS < 86_400; atS += STEP_S) {
  const { powerW, notices } = controller.step({
    timeS: midnightS + atS,
    temperaturesC: { lower: slicesC[1], middle: slicesC[3], upper: slicesC[9] },
  });
  const hour = atS / 3600;
  const showering = [7, 18].some((startH) => hour >= startH && hour < startH + 0.12);
  advance(powerW, showering ? 6 : 0);
  if (showering) coldestTapC = Math.min(coldestTapC, slicesC[SLICES - 1]);
  if (hour >= 16 && hour < 21) peakKWh += ((powerW.lower + powerW.upper) * STEP_S) / 3.6e6;
  hottestC = Math.max(hottestC, ...slicesC);
  for (const { severity, message } of notices) if (severity !== 'info') warnings.add(message);
}
console.log(JSON.stringify({ coldestTapC, hottestC, peakKWh, warnings: [...warnings] }));
