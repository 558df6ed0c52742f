// A second generator, which no interval was calibrated on: the guided tests' random tanks, with their fixed cells,
// coarse probes, small elements and slow buoyancy, in a house that draws at any hour and heats on a plain time switch.
import { dice } from './dice.ts';
import { thermostats } from './everyday-log.ts';
import { House } from './house.ts';
import { DAY_S } from './household.ts';
import type { ParcelTank } from './parcel-tank.ts';
import { type HouseSpec, randomHouse } from './random-house.ts';
import { PROBE_GRADES, randomTank } from './random-tank.ts';
import { RoughPlant } from './rough-plant.ts';

export function otherHouse(seed: number, changes: Parameters<typeof randomHouse>[1] = {}) {
  const tank = randomTank(2 * seed + 1);
  const { between } = dice(seed, 5);
  const usual = randomHouse(seed, changes);
  const { noiseK, stepK, offsetWithinK } = PROBE_GRADES[tank.grade];
  const [lower, middle, upper] = tank.sensorHeights.map((heightFraction) => ({
    heightFraction,
    noiseK,
    stepK,
    lagS: between(20, 120),
    offsetK: between(-offsetWithinK, offsetWithinK),
  }));
  const spec: HouseSpec = {
    ...usual,
    tank: { ...usual.tank, ...tank },
    volumeL: 1000 * tank.volumeM3,
    elementW: tank.elementW,
    trueElementW: { lower: tank.elementW, upper: tank.elementW },
    probes: { lower, middle, upper },
    household: {
      ...usual.household,
      people: usual.household.people.map((person) => ({
        ...person,
        showerH: between(5, 23),
        showerMin: between(3, 12),
      })),
    },
  };
  const plant = new RoughPlant(tank, spec.startC);
  const water = {
    advance: plant.advance.bind(plant),
    temperatureAtC: plant.temperatureAtC.bind(plant),
    hottestC: () => plant.temperatureAtC(1),
    draw(litres: number, inletC: number) {
      const parts = Math.ceil(litres);
      for (let part = 0; part < parts; part++) plant.draw(litres / parts, inletC);
    },
  };
  const opensH = between(0, 24);
  const law = thermostats({ mayHeat: (timeS) => (timeS + DAY_S - 3600 * opensH) % DAY_S < 9 * 3600 });
  return { house: new House(spec, water as unknown as ParcelTank), law };
}
