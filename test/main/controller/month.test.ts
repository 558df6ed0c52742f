import { expect, test } from 'vitest';
import { runMonth } from '../../support/controller-month.ts';

test('a month with restarts, power cuts, link drops and clock changes stays safe', { timeout: 900_000 }, async () => {
  const lawsAtMidnight = [];
  const onDay = async ({ controller }, day) => {
    lawsAtMidnight.push(controller.status().activity);
    if (day === 9)
      await controller.configure({ settings: { ...controller.memory.configuration.settings, mode: 'one-node' } });
    if (day === 15) await controller.undo(1);
  };
  const { rig, seen } = await runMonth({ onDay });
  expect(seen).toMatchObject({ bothOn: 0, unleased: 0, heatUnattended: 0 });
  expect(seen.hottestC).toBeLessThan(rig.tank.limitC);
  expect(seen.drawnL).toBeGreaterThan(5500);
  expect(seen.coldL / seen.drawnL).toBeLessThan(0.05);
  expect(lawsAtMidnight).toEqual([
    ...Array(10).fill('planner'),
    ...Array(6).fill('one-node'),
    ...Array(14).fill('schedule'),
  ]);

  const codes = rig.events.map(({ code }) => code);
  expect(codes.filter((code) => code === 'link-lost')).toHaveLength(8);
  expect(codes.filter((code) => code === 'started')).toHaveLength(16);
  expect(codes).not.toContain('drift');
  // A power cut loses what was counted since the last save.
  expect(rig.controller.status().cost.total.energyKWh / seen.energyKWh).toBeCloseTo(1, 1);

  const { prices, startS } = await rig.controller.day();
  const peakFromS = prices.timeS[prices.pricePerKWh.findIndex((price) => price > 0.4)];
  expect([new Date(startS * 1000).getUTCHours(), new Date(peakFromS * 1000).getUTCHours()]).toEqual([6, 23]);
  await rig.stop();
  expect(rig.isHandedBack).toBe(true);
});
