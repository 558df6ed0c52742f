import type { HelpText } from '../entry.ts';

/** What a reader must know before trusting a study's figures. A note without figures of its own is its explanation. */
export const STUDY_ENTRIES = {
  'band-lowered': {
    title: 'The limit lowers the band',
    explanation: "The tank's temperature limit lowers the top of the comfort band.",
    nextStep: 'Choose a lower band, or raise the limit on the Job screen where that is safe.',
  },
  'typical-layers': {
    title: 'The simulated tank is a typical one',
    explanation: 'The model has no layered fit, so the simulated tank is a typical one with its volumes and loss.',
    nextStep: 'Use a refined fit, to simulate this very tank.',
  },
  'label-tank': {
    title: 'The model is from the label',
    explanation: 'The model is from the label, so the simulated tank is a typical one, and this one may differ.',
    nextStep: 'Fit a test or a few days of use, and simulate again.',
  },
  'label-does-as-well': {
    title: 'The label does about as well',
    explanation: 'A model from the label does about as well as the fitted one on this tank.',
    nextStep: 'Install either. The saving here comes from the planner, not from the fit.',
  },
  'draws-cut-short': {
    title: 'Only the first days of the draws are simulated',
    explanation: 'The draws span more days than the study runs.',
    nextStep: 'Begin the file with days that are typical, or give `tankfit study` more `--days`.',
  },
  'draws-repeat': {
    title: 'The draws repeat',
    explanation: 'The draws span less than a week and repeat, which flatters a controller that learns them.',
    nextStep: 'Use a longer file of draws, or the invented household.',
  },
  'prices-stand-in': {
    title: 'The prices do not cover the study',
    explanation: 'The price series does not cover all of the scored time, so its nearest prices stand in.',
    nextStep: 'Open a longer file of prices.',
  },
  'cost-near-zero': {
    title: 'The cost is near zero',
    explanation:
      'These prices bring a cost near zero or below it, so that saving is given as money, not as a percentage.',
    nextStep: 'Add the fee, network charge and VAT that the household pays.',
  },
  'tank-small': {
    title: 'The tank is small for this use',
    explanation: 'Even the thermostat delivers cold water: this tank is small for this use.',
    nextStep: 'Check the water use. Otherwise consider a higher band, or a mixing valve.',
  },
  'wiring-bars-mpc': {
    title: 'The wiring allows no three-node MPC',
    explanation: "That MPC needs a switch for each element. The heater's own thermostats are not simulated.",
    nextStep: 'Use the everyday study, whose planner runs on any wiring.',
  },
  'no-three-node-part': {
    title: 'The three-node MPC is left out',
    explanation: 'The model has no usable three-node part, so that MPC is left out.',
    nextStep: 'See on the Fit screen why, or use the everyday study.',
  },
  'mpc-runs-cold': {
    title: 'An MPC delivers cold water',
    explanation: 'Its cost leaves out heat that was not delivered, and so flatters it.',
    nextStep: 'Compare the cost for each kWh drawn, or use the everyday study.',
  },
  'solves-failed': {
    title: 'Some solves failed',
    explanation: 'Some solves failed, and a time switch stood in for them.',
    nextStep: "Check the model and the band. That MPC's figures are partly the time switch's.",
  },
  'planner-runs-cold': {
    title: 'The planner runs cold',
    explanation: 'The planner runs cold more often than the thermostat here. Choose a larger reserve.',
    nextStep: 'Simulate again with a larger reserve, and set the same on the controller.',
  },
} satisfies Record<string, HelpText>;

export type StudyNoteCode = keyof typeof STUDY_ENTRIES;
