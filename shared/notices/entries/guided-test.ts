import * as z from 'zod';
import { entry } from '../entry.ts';

export const GUIDED_TEST_ENTRIES = {
  'not-flushed': entry({
    severity: 'warning',
    title: 'The tank was not flushed',
    explanation: 'The test went on without an evenly cool tank, so the volumes will be less certain.',
    nextStep: 'If the fit is not good enough, run a hot tap until it is cold and test again.',
  }),
  'no-room-to-heat': entry({
    severity: 'warning',
    title: 'The tank is too hot to test',
    explanation: 'The water is already as hot as the test may make it, so the test would heat nothing.',
    nextStep:
      'Run a hot tap until it is cold and start again, or run the live-in test on a controller, which needs no flush.',
  }),
  'baseline-disturbed': entry({
    severity: 'warning',
    title: 'The baseline was disturbed',
    explanation: 'Water kept flowing during the baseline.',
    nextStep: 'Look for an open tap, a leak or a recirculation pump.',
  }),
  'rest-disturbed': entry({
    severity: 'info',
    title: 'The rest was disturbed',
    explanation:
      'Hot water was drawn, or the tank was heated, during the rest. That stretch does not count, and the rest makes it up.',
    nextStep: 'Close any hot tap and see that the elements are off.',
    values: { by: z.enum(['draw', 'heat']) },
    message: ({ by }) =>
      `${by === 'draw' ? 'Hot water was drawn' : 'The tank was heated'} during the rest. That stretch does not count, and the rest makes it up.`,
  }),
  'rest-time-limit': entry({
    severity: 'info',
    title: 'The rest ran out of time',
    explanation: 'The rest reached its time limit with less undisturbed time than planned.',
    nextStep: 'See on the Fit screen whether the loss is known well enough.',
  }),
  'heating-time-limit': entry({
    severity: 'info',
    title: 'A heating step ran out of time',
    explanation: 'A heating step reached its time limit before its aim.',
    nextStep: "Check the element's power, and that no tap was open.",
  }),
  'near-limit': entry({
    severity: 'info',
    title: 'The heating ended near the limit',
    explanation:
      'The heating ended because the hottest sensor neared the limit, perhaps before the upper thermostat handed over to the lower element.',
    nextStep: 'Nothing, if both elements ran.',
    values: { beforeHandOver: z.boolean() },
    message: ({ beforeHandOver }) =>
      beforeHandOver
        ? {
            message:
              'The top of the tank neared the limit before the upper thermostat handed over to the lower element.',
            nextStep: 'Set that thermostat lower, or raise the limit, and test again.',
          }
        : 'The heating ended because the hottest sensor neared the limit.',
  }),
  'thermostat-opened': entry({
    severity: 'info',
    title: 'The thermostat ended a step',
    explanation: "The heater's own thermostat ended a heating step.",
    nextStep: 'Nothing, unless the fit asks for more heat: then set that thermostat higher for the test.',
  }),
  gap: entry({
    severity: 'info',
    title: 'Samples are missing',
    explanation: 'No samples were taken for a while. The gap is marked in the log.',
    nextStep: 'Keep the computer awake, with its lid open.',
  }),
  'step-cut-short': entry({
    severity: 'info',
    title: 'The heating was cut short',
    explanation: 'A heating step was ended early.',
    nextStep: 'See on the Fit screen whether the volumes are known well enough.',
  }),
  'finished-early': entry({
    severity: 'info',
    title: 'The test was cut short',
    explanation: 'The test was finished early.',
    nextStep: 'See on the Fit screen whether the models are good enough.',
  }),
  'accuracy-reached': entry({
    severity: 'info',
    title: 'The accuracy was reached',
    explanation: 'The chosen accuracy was reached, so the rest ended.',
    nextStep: 'Go on to the Fit screen.',
  }),
};
