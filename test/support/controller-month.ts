import { DRAW_STEP_S, defaultDraws } from '../../shared/control/draws/draw-profile.ts';
import { localTime } from '../../shared/control/local-time.ts';
import { DEFAULT_CONTROL_SETTINGS } from '../../shared/control/settings.ts';
import { ELEMENTS, LONGEST_LEASE_S } from '../../shared/heater/heater.ts';
import { reduceToOneNode, reduceToThreeNodes } from '../../shared/identify/refined/reduce.ts';
import { seededRandom } from '../../shared/numerics/random.ts';
import { PAPER_TANK } from '../../shared/tank/paper-tank.ts';
import { ControllerRig } from './controller.ts';
import { goodModelFile } from './model-file.ts';

const ZONE = 'America/Denver';
const HOUR_S = 3600;

/** Watches the tank itself, not the controller's account of it. */
function watch(rig) {
  const seen = { hottestC: 0, bothOn: 0, unleased: 0, heatUnattended: 0, drawnL: 0, coldL: 0, energyKWh: 0 };
  let last = { atMs: rig.nowMs, heatW: 0 };
  let held = false;
  rig.onCall = (name) => {
    if (name === 'takeControl' || name === 'handBack') held = name === 'takeControl';
    const { plant, flowLMin } = rig.plant;
    const remainingS = ELEMENTS.map((element) => rig.plant.relayRemainingS(element));
    const stepS = Math.min(30, (rig.nowMs - last.atMs) / 1000);
    seen.energyKWh += (last.heatW * stepS) / 3.6e6;
    last = { atMs: rig.nowMs, heatW: rig.heatW };
    if (!held) return;
    const outletC = plant.layersC.at(-1);
    seen.hottestC = Math.max(seen.hottestC, outletC);
    if (remainingS.every((leftS) => leftS > 0)) seen.bothOn++;
    if (remainingS.some((leftS) => leftS > LONGEST_LEASE_S)) seen.unleased++;
    seen.drawnL += (flowLMin * stepS) / 60;
    if (outletC < DEFAULT_CONTROL_SETTINGS.band.lowC - 1) seen.coldL += (flowLMin * stepS) / 60;
  };
  return seen;
}

/** A running controller with a good model, whose household draws 54 gallons a day. */
export async function householdRig(startMs, timeZone) {
  const draws = defaultDraws(54);
  const drawLMin = (epochMs) => draws[Math.floor(localTime(epochMs / 1000, timeZone).secondOfDay / DRAW_STEP_S)];
  const physics = { ...PAPER_TANK, sensors: PAPER_TANK.sensors.filter(({ role }) => role !== 'tank') };
  const rig = new ControllerRig({ startMs, practice: { startC: 50, drawLMin, physics } });
  const seen = watch(rig);
  await rig.start();
  await rig.controller.configure({ settings: { ...DEFAULT_CONTROL_SETTINGS, timeZone } });
  await rig.controller.push(
    goodModelFile({ oneNode: reduceToOneNode(physics), threeNode: reduceToThreeNodes(physics) }),
    false,
  );
  return { rig, seen };
}

/** Runs on until an element is on, for a fault to strike at the worst time. */
async function untilHeating(rig) {
  for (let minutes = 0; minutes < 12 * 60 && rig.heatW === 0; minutes++) await rig.runFor(60);
}

const FAULTS = {
  linkDrop: async (rig, seen, share) => {
    await untilHeating(rig);
    rig.linkUp = false;
    await rig.runFor(LONGEST_LEASE_S);
    if (rig.heatW > 0) seen.heatUnattended++;
    await rig.runFor(share * HOUR_S);
    rig.linkUp = true;
  },
  powerCut: async (rig, seen, share) => {
    await untilHeating(rig);
    await rig.cutPower(LONGEST_LEASE_S);
    if (rig.heatW > 0) seen.heatUnattended++;
    rig.nowMs += Math.round(share * HOUR_S) * 1000;
    await rig.start();
  },
  restart: async (rig) => {
    await rig.stop();
    rig.nowMs += 30_000;
    await rig.start();
  },
  clockStep: async (rig, _seen, share) => {
    await untilHeating(rig);
    const rightMs = rig.clockErrorMs;
    rig.clockErrorMs = (share < 0.5 ? -1 : 1) * 400 * 86_400_000;
    await rig.runFor(HOUR_S / 2);
    rig.clockErrorMs = rightMs;
  },
};

/**
 * The planner on the practice tank from 1 March, so that summer time begins on the eighth day, with one fault a
 * day. `faults` names those to draw from, and `onDay` is called after each day.
 */
export async function runMonth({ days = 30, seed = 1, faults = Object.keys(FAULTS), onDay = () => undefined } = {}) {
  const startMs = Date.UTC(2026, 2, 1, 7);
  const { rig, seen } = await householdRig(startMs, ZONE);
  const random = seededRandom(seed);
  for (let day = 0; day < days; day++) {
    await rig.runFor(random.uniform() * 10 * HOUR_S);
    await FAULTS[faults[day % faults.length]](rig, seen, random.uniform());
    await rig.runFor(Math.max(600, (startMs - rig.nowMs) / 1000 + (day + 1) * 24 * HOUR_S));
    await onDay(rig, day);
  }
  return { rig, seen };
}
