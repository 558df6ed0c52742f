import { expect, it } from 'vitest';
import { createPracticeHeater } from '../../../main/heaters/practice-heater.ts';
import { SteppedClock } from '../../../main/system/clock.ts';
import { PRACTICE_TANK_SPEC } from '../../../shared/heater/practice-tank.ts';

function practice(wiring = 'independent') {
  const clock = new SteppedClock();
  return { clock, heater: createPracticeHeater(clock, { tank: { ...PRACTICE_TANK_SPEC, wiring } }) };
}

it('has eight probes and says that it is simulated', async () => {
  const { heater } = practice();
  const reading = await heater.read();
  expect(heater.info.simulated).toBe(true);
  const probesC = [...Object.values(reading.nodesC), ...reading.tankC];
  expect(probesC).toHaveLength(8);
  for (const probeC of probesC) expect(Math.abs(probeC - 20)).toBeLessThan(0.5);
});

it('ends a lease by itself, after two minutes at most', async () => {
  const { clock, heater } = practice();
  await heater.switchOn('upper', 9999);
  await clock.sleep(600_000);
  expect((await heater.read()).switchedOn.upper).toBe(false);
  expect(heater.tankNow().plant.energyJ.heated).toBeCloseTo(4500 * 120, 3);
});

it.each(['interlocked', 'single-relay'])(
  'runs upper, then lower, then stops on its own thermostats: %s',
  async (wiring) => {
    const { clock, heater } = practice(wiring);
    await heater.handBack({ switchedOn: { lower: true, upper: true }, settings: null });
    const states = [];
    for (let minute = 0; minute < 100; minute++) {
      const tank = heater.tankNow();
      const state = `${tank.powerW('lower')}/${tank.powerW('upper')}`;
      if (states.at(-1) !== state) states.push(state);
      await clock.sleep(60_000);
    }
    expect(states.slice(0, 3)).toEqual(['0/4500', '4500/0', '0/0']);
  },
);
