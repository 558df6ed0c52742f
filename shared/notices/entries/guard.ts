import * as z from 'zod';
import { capitalised } from '../../text.ts';
import { elementName, entry, sensorName } from '../entry.ts';

const temperatureC = z.number().optional();
/** What the link or the disk said. */
const detail = z.string().optional();

export const GUARD_ENTRIES = {
  'over-temperature': entry({
    severity: 'alarm',
    title: 'Temperature limit reached',
    explanation: "A sensor reached the tank's temperature limit while an element was on, so the heat was stopped.",
    nextStep: 'Take care at the hot taps. Check the limit, and that each sensor and switch has its right role.',
    values: { temperatureC },
    message: ({ temperatureC }, { units, channel }) =>
      `${capitalised(sensorName(channel))} read ${units.temperature.format(temperatureC)}, so the heat was stopped.`,
  }),
  'link-lost': entry({
    severity: 'alarm',
    title: 'The heater does not answer',
    explanation: 'No reading arrives, or the switches take no command. TankFit keeps trying.',
    nextStep: "Check the device's power, its network and its address.",
    values: { detail },
    message: ({ detail = '' }) => `TankFit keeps trying. ${detail}`,
  }),
  'fallback-unset': entry({
    severity: 'warning',
    title: 'The return to the thermostats is not set',
    explanation:
      'The device did not take the timer that returns the heater to its own thermostats. If the controller dies, there may be no hot water.',
    nextStep: "Check the device's timers and rules, or take the fallback out of the heater's profile.",
    values: { detail },
    message: ({ detail = '' }) => `If the controller dies, there may be no hot water. ${detail}`,
  }),
  'sensor-missing': entry({
    severity: 'alarm',
    title: 'A sensor is silent',
    explanation: 'A sensor gives no fresh reading.',
    nextStep: 'Check its cable and its device.',
    values: { detail },
    message: ({ detail = '' }, { channel }) => `${capitalised(sensorName(channel))} gives no fresh reading. ${detail}`,
  }),
  'sensor-invalid': entry({
    severity: 'alarm',
    title: 'A sensor is faulty',
    explanation: 'A sensor gives a value which is not the water, as a probe does on a broken cable.',
    nextStep: 'Check its wiring.',
    values: { temperatureC },
    message: ({ temperatureC }, { units, channel }) =>
      `${capitalised(sensorName(channel))} reads ${units.temperature.format(temperatureC)}, which is not the water.`,
  }),
  'sensor-detached': entry({
    severity: 'alarm',
    title: 'A sensor has come off the tank',
    explanation: 'A sensor reads colder than the water around it can be, as one does that hangs in the air.',
    nextStep: 'Fix it back against the tank, under the insulation.',
    message: (_values, { channel }) =>
      `${capitalised(sensorName(channel))} reads colder than its water can be, so it is no longer used.`,
  }),
  'sensor-stuck': entry({
    severity: 'alarm',
    title: 'A sensor is stuck',
    explanation: 'A sensor repeats one value while its water must have changed.',
    nextStep: 'Restart its device, and check its cable.',
    message: (_values, { channel }) =>
      `${capitalised(sensorName(channel))} repeats one value while its water must have changed, so it is no longer used.`,
  }),
  'switch-protection': entry({
    severity: 'alarm',
    title: 'A switch has protected itself',
    explanation: 'A device has opened its relay on too much power, heat or voltage. TankFit leaves it open.',
    nextStep:
      "Have an electrician check the relay's rating, its terminals and the supply, then clear the fault on the device.",
    values: { detail },
    message: ({ detail = 'a fault' }, { channel }) =>
      `The switch of ${elementName(channel)} has opened itself (${detail}). TankFit leaves it open.`,
  }),
  'no-rise': entry({
    severity: 'alarm',
    title: 'Power without a rise',
    explanation: 'No sensor warmed while an element ran, so the element may be dry or its water unwatched.',
    nextStep: 'Check that the tank is full, that no tap is open and that the sensors touch the tank.',
    message: (_values, { channel }) => `No sensor warmed while ${elementName(channel)} ran.`,
  }),
  'no-power': entry({
    severity: 'alarm',
    title: 'An element gets no power',
    explanation: 'Nothing flowed to an element when it was switched on.',
    nextStep: "Check the breaker, the thermostat's setting and the high-limit cut-out.",
    message: (_values, { channel }) => `Nothing flowed to ${elementName(channel)} when it was switched on.`,
  }),
  'rise-when-off': entry({
    severity: 'alarm',
    title: 'Warming with the elements off',
    explanation: 'A sensor has climbed although every element is switched off.',
    nextStep: 'Switch the breaker off, then look for a stuck relay, a grounded element or another source of heat.',
    values: { temperatureC },
    message: ({ temperatureC }, { units, channel }) =>
      `${capitalised(sensorName(channel))} has climbed to ${units.temperature.format(temperatureC)}.`,
  }),
  'power-when-off': entry({
    severity: 'alarm',
    title: 'Power while switched off',
    explanation: 'The meter shows that power flows to an element which is switched off.',
    nextStep: 'Switch the breaker off, then look for a stuck relay or another program that switches it.',
    values: { powerW: z.number().optional() },
    message: ({ powerW }, { units, channel }) => `${units.power.format(powerW)} flows to ${elementName(channel)}.`,
  }),
  'both-elements-on': entry({
    severity: 'alarm',
    title: 'Both elements are on',
    explanation: 'The wiring is not confirmed to carry both.',
    nextStep: 'Switch the breaker off, then look for a stuck relay or another program that switches them.',
  }),
  'off-unconfirmed': entry({
    severity: 'alarm',
    title: '"Off" is not confirmed',
    explanation: 'An element was told to switch off, and TankFit cannot see that it has.',
    nextStep: 'Check it, or switch the breaker off.',
    message: (_values, { channel }) => `TankFit cannot see that ${elementName(channel)} is off.`,
  }),
  'sensors-swapped': entry({
    severity: 'alarm',
    title: 'The sensors are in the wrong order',
    explanation: 'A sensor is warmer than the one assigned above it, which water cannot be.',
    nextStep: 'Correct the assignment of the sensors, or of the switches, flush the tank and start again.',
    message: (_values, { channel }) =>
      `${capitalised(sensorName(channel))} is warmer than the one assigned above it, which water cannot be.`,
  }),
  'relays-swapped': entry({
    severity: 'alarm',
    title: 'The switches seem swapped',
    explanation: "The switch of one element warmed the other element's water.",
    nextStep: 'Correct the assignment, flush the tank and start again.',
    message: (_values, { channel }) => `The switch of ${elementName(channel)} warmed the other element's water.`,
  }),
  'cannot-record': entry({
    severity: 'alarm',
    title: 'Samples cannot be saved',
    explanation: 'The disk takes no more samples. They are kept in memory and written as soon as possible.',
    nextStep: 'Free some space or reconnect the disk, and keep TankFit open meanwhile.',
    values: { detail },
    message: ({ detail = '' }) => `They are kept in memory and written as soon as possible. ${detail}`,
  }),
  interrupted: entry({
    severity: 'alarm',
    title: 'The test was interrupted',
    explanation: 'The computer slept, its clock was set or TankFit was closed. The gap is marked in the log.',
    nextStep: 'Resume the test, and keep the computer awake with its lid open.',
    values: { detail },
    message: ({ detail = '' }) => `The gap is marked in the log. ${detail}`,
  }),
  'hand-back-failed': entry({
    severity: 'alarm',
    title: 'The heater could not be handed back',
    explanation: "The heater's own settings could not be put back. TankFit keeps trying while it is open.",
    nextStep: 'Check it: it may be off, with no hot water, or still heating where its link has no timer.',
    values: { detail },
    message: ({ detail = '' }) => `TankFit keeps trying while it is open. ${detail}`,
  }),
};
