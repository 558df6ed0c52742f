import { UserError } from '../errors.ts';
import { DISPLAY_UNITS, type DisplayUnits } from '../tank/display.ts';
import { expectedElementW } from '../tank/tank-spec.ts';
import { heatingTargetC, type Rig } from './plans.ts';
import type { ChecklistId, TestPlan } from './vocabulary.ts';

export interface ChecklistItem {
  id: ChecklistId;
  /** What the installer confirms. */
  statement: string;
  why: string;
}

const SCALDS_FROM_C = 49;

/** Every item must be confirmed before a test of this plan, or before the wiring check. */
export function checklistFor(purpose: TestPlan | 'wiring-check', rig: Rig, units: DisplayUnits): ChecklistItem[] {
  const items: ChecklistItem[] = [
    {
      id: 'tank-full',
      statement: 'The tank is full: a hot tap runs steadily, without air.',
      why: 'An element out of water burns out in seconds, before any sensor can warn.',
    },
    {
      id: 'relief-valve',
      statement: 'The temperature and pressure relief valve is fitted and its pipe is clear.',
      why: 'It is the last protection if everything else fails.',
    },
    {
      id: 'thermostats-in-series',
      statement: "The heater's own thermostats and high-limit cut-out are wired in series with the elements.",
      why:
        purpose === 'live-in'
          ? 'They guard the tank while nobody is there.'
          : 'Afterwards the heater is switched back as it was found, and they alone control it.',
    },
  ];
  if (purpose !== 'wiring-check') items.push(...testItems(purpose, rig, units));
  if (rig.heater.switching !== 'leased') items.push(attendedItem(rig));
  return items;
}

function testItems(plan: TestPlan, { tank }: Rig, { temperature, power }: DisplayUnits): ChecklistItem[] {
  const hottestC = heatingTargetC(tank.limitC, tank);
  const thermostatAdvice =
    tank.wiring === 'independent'
      ? ''
      : ` With this wiring the lower element runs only once the upper thermostat is satisfied, so set that to ${temperature.format(hottestC, 0)} or less.`;
  const items: ChecklistItem[] = [
    {
      id: 'scalding',
      statement: `The household knows that the water may reach ${temperature.format(tank.limitC, 0)}, or a mixing valve is fitted.`,
      why: `Water above ${temperature.format(SCALDS_FROM_C, 0)} can scald, and children sooner than adults.${thermostatAdvice}`,
    },
    {
      id: 'plain-tank',
      statement: 'No heat pump, recirculation loop or solar coil will run during the test.',
      why: 'The models know only the electric elements.',
    },
  ];
  if (plan === 'live-in') return items;
  items.push({
    id: 'no-draws',
    statement: 'The household knows not to use hot water until the test ends.',
    why: 'A tap opened during the rest spoils that stretch, and the rest takes longer.',
  });
  if (plan !== 'published') return items;
  const statement = `The circuit and switches carry both elements at once: ${power.format(2 * expectedElementW(tank), 1)}.`;
  return [...items, { id: 'both-elements', statement, why: 'Stock wiring carries one element only.' }];
}

function attendedItem({ heater }: Rig): ChecklistItem {
  return {
    id: 'attended',
    statement: 'I will stay with the heater while it heats, within reach of its breaker.',
    why:
      heater.switching === 'manual'
        ? 'TankFit cannot switch this heater. It tells you what to switch, and when.'
        : 'This link has no timer of its own. If this computer or the network fails, the element stays on.',
  };
}

export function requireChecklist(purpose: TestPlan | 'wiring-check', rig: Rig, confirmed: ChecklistId[]): void {
  const open = checklistFor(purpose, rig, DISPLAY_UNITS.metric).filter(({ id }) => !confirmed.includes(id));
  if (open.length === 0) return;
  const statements = open.map(({ statement }) => statement).join(' ');
  throw new UserError('input', `Nothing is switched on until this is confirmed: ${statements}`);
}
