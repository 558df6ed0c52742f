import * as z from 'zod';
import { capitalised } from '../../text.ts';
import { elementName, entry } from '../entry.ts';

export const REFIT_ENTRIES = {
  drift: entry({
    severity: 'info',
    title: 'The tank has drifted',
    explanation:
      'The tank has drifted from what is expected: the resting tank cools, the heated tank warms, or an element draws, at a share of what is expected that is too far from 100%.',
    nextStep:
      'Look for a leak, a moved probe or a weak element. A controller refits the tank after two days of this, and warns of a change that lasts.',
    values: { signs: z.array(z.string()) },
    message: ({ signs }) => signs.join(' '),
  }),
  'loss-risen': entry({
    severity: 'warning',
    title: 'The tank loses more heat than it did',
    explanation:
      'A refit over days of readings found a heat loss far above the one that the tank was commissioned with.',
    nextStep:
      'Look for a dripping tap or relief valve, a circulating loop, and wet or missing insulation. If the change is meant, push a new model or run the live-in test.',
    values: { wasWPerK: z.number(), nowWPerK: z.number() },
    message: ({ wasWPerK, nowWPerK }, { units: { conductance } }) =>
      `Its heat loss has risen from ${conductance.format(wasWPerK)} to ${conductance.format(nowWPerK)}.`,
  }),
  'power-fallen': entry({
    severity: 'warning',
    title: "An element's power has fallen",
    explanation: 'Over days of readings an element drew much less than it did when the tank was commissioned.',
    nextStep:
      'Check the supply voltage, the element and its terminals. If the change is meant, push a new model or run the live-in test.',
    values: { wasW: z.number(), nowW: z.number() },
    message: ({ wasW, nowW }, { units: { power }, channel }) =>
      `${capitalised(elementName(channel))} draws ${power.format(nowW)}, where it drew ${power.format(wasW)}.`,
  }),
  'refit-waiting': entry({
    severity: 'info',
    title: 'A better model is ready',
    explanation: 'The controller has fitted a better model to its own log, and is set to leave the choice to you.',
    nextStep: 'Accept it on the Controller screen, where you can also make that automatic.',
  }),
  'live-in-failed': entry({
    severity: 'warning',
    title: 'The live-in test found no model',
    explanation: 'A week of readings gave no model that passes its checks. Everyday control goes on as before.',
    nextStep: 'Open the job and fit its log to see why. Mend that and start the test again, or push a model.',
    values: { refusal: z.string() },
    message: ({ refusal }) => `A week of readings gave no usable model. ${refusal}`,
  }),
};
