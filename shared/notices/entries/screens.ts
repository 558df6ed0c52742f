import type { HelpText } from '../entry.ts';

/** Warnings that a screen works out for itself, and words with what it knows. */
export const SCREEN_ENTRIES = {
  'not-handed-back': {
    title: 'The heater has not been handed back',
    explanation:
      'Its test was cut short, so the heater was not handed back. It is probably off, so that there is no hot water. If its link has no timer, it may still be heating.',
    nextStep: 'Open the job and connect to it again, or check it and put it back by hand.',
  },
  'wiring-unchecked': {
    title: 'The wiring has not been checked yet',
    explanation: 'Nothing has shown yet that each sensor reads and each switch works its own element.',
    nextStep: 'Run the wiring check on the Connect screen.',
  },
  'wiring-check-failed': {
    title: 'The last wiring check failed',
    explanation: 'A sensor, a switch or a meter did not do what its role needs.',
    nextStep: 'Mend what the check names on the Connect screen, and run it again.',
  },
  'link-unleased': {
    title: 'This link has no timer of its own',
    explanation: 'If this computer fails, an element stays on. Only attended tests are allowed.',
    nextStep: 'Stay with the heater while it heats, or use a relay that switches itself off.',
  },
  'link-manual': {
    title: 'TankFit cannot switch this heater',
    explanation: 'It tells you what to switch, and follows the power.',
    nextStep: 'Stay with the heater while it heats, and switch when you are asked to.',
  },
  'certificate-changed': {
    title: 'This is not the certificate that was paired before',
    explanation: "Either the controller's data was replaced, or another device answers at its address.",
    nextStep: 'Pair only if the controller itself printed this same fingerprint.',
  },
  'model-refused': {
    title: 'This fit failed its checks',
    explanation:
      'A model that fails its checks cannot be used, and cannot be pushed. Where one of the two passes, only the other model is pushed.',
    nextStep: 'See on the Fit screen why it failed, mend that and fit again.',
  },
  'target-refuses': {
    title: 'It cannot go there',
    explanation: 'The model does not suit this heater, as when a simulated model would go to a real one.',
    nextStep: 'Choose the right controller, or push a fit of this very heater.',
  },
  'target-in-doubt': {
    title: 'Is this the right place?',
    explanation: 'The model was fitted on another heater, or the store already holds something else.',
    nextStep: 'Check the address. Push it there all the same only if you mean to.',
  },
  'savings-stale': {
    title: 'These results are out of date',
    explanation: 'The fit, the tariff or the water use has changed since the savings were simulated.',
    nextStep: 'Simulate again.',
  },
} satisfies Record<string, HelpText>;
