import * as z from 'zod';
import { capitalised } from '../../text.ts';
import { elementName, entry, sensorName } from '../entry.ts';

export const CONTROL_ENTRIES = {
  'sensors-frozen': entry({
    severity: 'alarm',
    title: 'All readings are frozen',
    explanation:
      'No sensor has changed for far longer than a tank can stay the same. TankFit cannot see the water, so it gives only the heat that is sure to be safe, and the water may run cold.',
    nextStep: 'Restart the device that reads the sensors.',
  }),
  'sensor-unanswering': entry({
    severity: 'warning',
    title: 'A sensor does not answer the heat',
    explanation:
      'An element has had all the heat that is safe without a sign from the sensor above it, and now stays off.',
    nextStep: 'Check that the sensor is against the tank, and that the element heats.',
    message: (_values, { channel }) =>
      `${capitalised(sensorName(channel))} has not answered the heat, so the element below it stays off.`,
  }),
  'no-heat': entry({
    severity: 'warning',
    title: 'An element gives no heat',
    explanation: 'An element is switched on and gives no heat. Where there is another, that stands in for it.',
    nextStep:
      "Check the breaker, the high-limit cut-out and the element, and that the heater's own thermostat is set above the band.",
    message: (_values, { channel }) => `${capitalised(elementName(channel))} gives no heat when it is switched on.`,
  }),
  'thermostat-too-high': entry({
    severity: 'warning',
    title: "The heater's upper thermostat is set too high",
    explanation:
      'With this wiring the lower element gets power only once the upper thermostat is satisfied. That would take water hotter than the limit, so only the top of the tank is heated.',
    nextStep: "Turn the heater's upper thermostat down to a few degrees under the limit, or raise the limit.",
    values: { limitC: z.number(), settingC: z.number() },
    message: ({ limitC, settingC }, { units }) => ({
      message: `It is not satisfied under the limit of ${units.temperature.format(limitC, 0)}, so the lower element never gets power and only the top of the tank is heated.`,
      nextStep: `Turn the heater's upper thermostat down to ${units.temperature.format(settingC, 0)}, or raise the limit to ${units.difference.format(limitC - settingC, 0)} over its setting.`,
    }),
  }),
  'tank-cold': entry({
    severity: 'warning',
    title: 'The water stays cold',
    explanation: 'The top of the tank has been too cold for a shower for a long time, although heat was called for.',
    nextStep: 'Look for an open tap or a leak, and see the other notices. If there are none, check the breaker.',
  }),
  'hot-water-used-up': entry({
    severity: 'info',
    title: 'The hot water is used up',
    explanation:
      'The top of the tank is too cold for a shower. It is being heated, or will be before the next likely use.',
    nextStep: 'Press Boost if you need hot water sooner.',
  }),
  'found-over-limit': entry({
    severity: 'info',
    title: 'The water is over the limit',
    explanation: 'A sensor reads more than the limit. Its water is not heated until it has cooled or been drawn.',
    nextStep: 'Take care at the hot taps.',
    values: { temperatureC: z.number(), limitC: z.number() },
    message: ({ temperatureC, limitC }, { units, channel }) =>
      `${capitalised(sensorName(channel))} reads ${units.temperature.format(temperatureC)}, over the limit of ${units.temperature.format(limitC, 0)}, so its water is not heated.`,
  }),
  'reading-ignored': entry({
    severity: 'info',
    title: 'A reading was ignored',
    explanation: 'A reading had no time, or one that is not after the last. Nothing is switched on for it.',
    nextStep: 'Give each step a later time than the one before, in Unix seconds.',
  }),
  'band-lowered': entry({
    severity: 'info',
    title: 'The limit lowers the band',
    explanation: "Heating stops a little under the tank's temperature limit, which is less than the top of the band.",
    nextStep: 'Lower the band, or raise the limit in the heater profile.',
    values: { limitC: z.number(), highC: z.number() },
    message: ({ limitC, highC }, { units }) =>
      `The tank's limit of ${units.temperature.format(limitC, 0)} lowers the top of the band to ${units.temperature.format(highC, 0)}.`,
  }),
  'hour-without-price': entry({
    severity: 'warning',
    title: 'No price for this hour',
    explanation: 'The price series does not cover this hour, so its nearest prices stand in.',
    nextStep: 'Send new prices.',
  }),
  'hygiene-blocked': entry({
    severity: 'warning',
    title: 'The hygiene cycle cannot run',
    explanation: "The cycle needs a mixing valve or consent, and a tank's limit above its target.",
    nextStep: 'Change the settings or the limit, or turn the cycle off.',
    values: { obstacle: z.string() },
    message: ({ obstacle }) => obstacle,
  }),
  'hygiene-failed': entry({
    severity: 'warning',
    title: 'The hygiene cycle failed',
    explanation: 'The last hygiene cycle did not hold its target.',
    nextStep: "Check that the heater's own thermostats are set above the cycle's target.",
    values: { targetC: z.number() },
    message: ({ targetC }, { units }) => `The last hygiene cycle did not hold ${units.temperature.format(targetC, 0)}.`,
  }),
};
