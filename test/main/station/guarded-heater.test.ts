import { expect, it } from 'vitest';
import { createPracticeHeater } from '../../../main/heaters/practice-heater.ts';
import { GuardedHeater } from '../../../main/station/guarded-heater.ts';
import { SteppedClock } from '../../../main/system/clock.ts';
import { PRACTICE_TANK_SPEC } from '../../../shared/heater/practice-tank.ts';
import { nodeC } from '../../../shared/safety/sensors.ts';
import { PAPER_TANK } from '../../../shared/tank/paper-tank.ts';

/** [hour, L/min, minutes]: showers, a bath that empties the tank, and a long trickle. No flow meter sees them. */
const DRAWS = [
  [3, 8, 8],
  [3.3, 8, 10],
  [6, 12, 25],
  [9, 2, 40],
  [11, 4, 1],
];

const drawLMin = (epochMs) =>
  DRAWS.find(([hour, , minutes]) => epochMs / 3.6e6 >= hour && epochMs / 3.6e6 < hour + minutes / 60)?.[1] ?? 0;

it.each([
  ['just above the elements', [0.08, 0.25, 0.745], 4500],
  ['high in their zones', [0.1, 0.58, 0.92], 4500],
  ['high in their zones', [0.1, 0.58, 0.92], 1130],
])('raises no alarm in a day of service with 1 °F probes %s (%j, %d W)', async (_, heights, elementW) => {
  const clock = new SteppedClock(Number.POSITIVE_INFINITY, 0);
  const tank = { ...PRACTICE_TANK_SPEC, elementW, inletC: 10 };
  const sensors = PAPER_TANK.sensors
    .slice(0, 3)
    .map((sensor, index) => ({ ...sensor, heightFraction: heights[index] }));
  const probes = { lagS: 90, noiseK: 0.1, stepK: 5 / 9, offsetWithinK: 0.5 };
  const heater = createPracticeHeater(clock, {
    tank,
    physics: { ...PAPER_TANK, sensors },
    probes,
    drawLMin,
    hasFlowMeter: false,
  });
  const guarded = new GuardedHeater(heater, tank, clock, { selfClearing: true });
  const calling = { middle: false, upper: false };
  const alarms = new Set();
  let heatedS = 0;
  while (clock.nowMs() < 16 * 3.6e6) {
    await guarded.observe();
    for (const role of ['middle', 'upper'])
      calling[role] = nodeC(guarded.state.sensors, role) < (calling[role] ? 49 : 44);
    await guarded.drive({ lower: calling.middle ? elementW : 0, upper: calling.upper ? elementW : 0 });
    for (const { code } of guarded.alarms) alarms.add(`${code} at ${(clock.nowMs() / 3.6e6).toFixed(1)} h`);
    if (Object.values(guarded.elements).includes('on')) heatedS += guarded.nextLookInS;
    clock.jump(guarded.nextLookInS * 1000);
  }
  expect([...alarms]).toEqual([]);
  expect(heatedS).toBeGreaterThan(4 * 3600);
});
