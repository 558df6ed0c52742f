import { addDraw } from '../../shared/control/draws/draw-profile.ts';
import { PAPER_BAND } from '../../shared/control/settings.ts';
import { PAPER_TARIFF } from '../../shared/control/tariff/tariff.ts';
import { reduceToOneNode, reduceToThreeNodes } from '../../shared/identify/refined/reduce.ts';
import { seededRandom } from '../../shared/numerics/random.ts';
import { PAPER_STUDY_TANK } from '../../shared/study/study-tank.ts';
import { paperTankOfVolume } from '../../shared/tank/paper-tank.ts';

/** Monday 5 January 2026, midnight UTC. */
export const MONDAY_S = Date.UTC(2026, 0, 5) / 1000;

export const PAPER_CONDITIONS = {
  tank: PAPER_STUDY_TANK,
  tariff: PAPER_TARIFF,
  timeZone: 'UTC',
  band: PAPER_BAND,
  tuning: 'comfort',
  forecast: 'true',
  startS: MONDAY_S,
  days: 3,
};

/** The paper's tank as it is sold: 4.5 kW elements, one at a time, on relays. */
export const STOCK_TANK = {
  ...PAPER_STUDY_TANK,
  elementW: { lower: 4500, upper: 4500 },
  simultaneous: false,
  modulating: false,
};

/** Another size and shape, with the middle and upper probes `probeInZone` of the way up their zones. */
export function otherTank({ litres, shares = [0.22, 0.49, 0.29], elementW = 4500, inletC = 12, probeInZone = 0.1 }) {
  const [V_l, V_m, V_u] = shares.map((share) => (share * litres) / 1000);
  const heights = {
    lower: shares[0] / 2,
    middle: shares[0] + probeInZone * shares[1],
    upper: 1 - shares[2] + probeInZone * shares[2],
  };
  const typical = paperTankOfVolume(litres / 1000);
  const sensors = typical.sensors.map((sensor) => ({
    ...sensor,
    heightFraction: heights[sensor.role] ?? sensor.heightFraction,
  }));
  const plant = { ...typical, V_l, V_m, V_u, sensors };
  return {
    ...STOCK_TANK,
    plant,
    oneNode: reduceToOneNode(plant),
    threeNode: reduceToThreeNodes(plant),
    elementW: { lower: elementW, upper: elementW },
    inletC,
  };
}

/** Invented days on which no two are alike: showers around the household's habits, and small draws at any hour. */
export function irregularDraws(seed, days, people) {
  const { uniform, normal } = seededRandom(seed);
  const profile = new Float64Array(days * 2880);
  const habits = Array.from({ length: people }, (_, person) => (person % 2 ? uniform(17, 22) : uniform(6, 8.5)));
  const draw = (day, hour, litres, flowLMin) => {
    const start = Math.round((day * 24 + Math.max(0, hour)) * 120);
    addDraw(profile, start, start + (2 * litres) / flowLMin, flowLMin);
  };
  for (let day = 0; day < days; day++) {
    for (const hour of habits) {
      if (uniform() < 0.85) draw(day, hour + normal(), uniform(25, 55), uniform(6, 9));
      for (let tap = 0; tap < 6; tap++) draw(day, uniform(6, 23), uniform(1, 8), uniform(3, 6));
    }
  }
  return profile;
}
