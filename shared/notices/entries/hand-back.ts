import * as z from 'zod';
import type { DisplayUnits } from '../../tank/display.ts';
import { entry } from '../entry.ts';

/** Given only while the heater is heating. */
const powerW = z.number().optional();

const drawing = (drawnW: number | undefined, { power }: DisplayUnits): string =>
  drawnW === undefined ? '' : `It is heating now, with ${power.format(drawnW, 1)}.`;

export const HAND_BACK_ENTRIES = {
  'relay-stuck': entry({
    severity: 'alarm',
    title: 'An element would not switch off',
    explanation: 'At the hand-back an element still showed on after "off", so every switch was left open.',
    nextStep: 'Switch the breaker off and look for a stuck relay. After the repair, check the wiring again.',
    values: { otherLeftOff: z.boolean().optional() },
    message: ({ otherLeftOff }) =>
      otherLeftOff
        ? 'At the hand-back one element would not switch off, so the other was left off: the wiring does not carry both.'
        : 'At the hand-back an element still showed on after "off".',
  }),
  'heater-left-off': entry({
    severity: 'warning',
    title: 'The heater is switched off',
    explanation: 'TankFit has handed the heater back, and none of its switches is on, so it makes no hot water.',
    nextStep: 'There is no hot water until it is switched on.',
    values: { found: z.enum(['off', 'unknown']).optional() },
    message: ({ found }) => {
      if (found === 'off') return 'The heater was found switched off and is left so.';
      if (found === undefined) return 'TankFit has handed it back, and none of its switches is on now.';
      return 'The state of a switch was unknown when the heater was taken over, so it was left off.';
    },
  }),
  'heater-as-found': entry({
    severity: 'info',
    title: 'The heater is back as it was found',
    explanation: 'TankFit has put its settings back, and its switches stand as they did before the takeover.',
    nextStep: 'Nothing needs doing.',
    values: { powerW },
    message: ({ powerW }, { units }) => `Its own thermostats and controls are in charge. ${drawing(powerW, units)}`,
  }),
  'heater-handed-back': entry({
    severity: 'info',
    title: 'The heater is out of the test',
    explanation:
      'The test does not hold the heater. Its switches are not as they were found, or TankFit cannot tell whether they are.',
    nextStep: 'Before you leave, see that it makes hot water.',
    values: { powerW, switchedSince: z.boolean().optional() },
    message: ({ powerW, switchedSince }, { units }) =>
      `${switchedSince ? 'Its switches have been changed since the hand-back.' : 'The test does not switch it now.'} ${drawing(powerW, units)}`,
  }),
  'heater-under-control': entry({
    severity: 'info',
    title: 'The controller runs the heater now',
    explanation: 'When a test on a controller lets the heater go, everyday control takes it over and makes hot water.',
    nextStep: 'The Controller screen shows what it is doing.',
    message: () => 'Everyday control has taken it over, and heats when hot water is needed.',
  }),
  'wiring-check-outdated': entry({
    severity: 'warning',
    title: 'The wiring check is out of date',
    explanation:
      'A check holds only for the probes, switches, meters, wiring and element rating that it was made with.',
    nextStep: 'Check the wiring again.',
    values: { changes: z.array(z.string()) },
    message: ({ changes }) =>
      changes.length > 0
        ? `Changed since the last check: ${changes.join(', ')}.`
        : 'The last check was made by an earlier TankFit, which did not record what it checked.',
  }),
};
