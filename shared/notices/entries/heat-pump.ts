import type { FindingEntry } from '../entry.ts';

/** The findings about a heat pump, and about what kind of heater a log is of. */
export const HEAT_PUMP_ENTRIES = {
  'compressor-as-element': {
    severity: 'fail',
    title: 'The power feeds a heat pump',
    explanation:
      'The tank gains far more heat than the electricity that was read as an element. A heat pump does that, and so does a stated volume that is far too large.',
    nextStep: 'Set the heat source to a heat pump or a hybrid (--source). If it has only elements, check the volume.',
  },
  'external-loop': {
    severity: 'fail',
    title: 'A heat pump with an external loop',
    explanation:
      'While the compressor runs, the probes turn hot one after the other from the top down. The heat pump takes water from the bottom and returns it hot to the top, which the model does not cover.',
    nextStep: 'TankFit cannot model this heater. A log of a rest alone still gives its loss.',
  },
  'compressor-never-ran': {
    severity: 'fail',
    title: 'The compressor never ran',
    explanation: "The usable data hold none of the compressor's watts, so no COP can be found.",
    nextStep: "Log the power through a whole recovery, or name the compressor's column.",
  },
  'implausible-cop': {
    severity: 'fail',
    title: 'The COP is not that of a heat pump',
    explanation: 'The fitted COP is about 1, as an element has, or is higher than any water heater reaches.',
    nextStep: 'Set the heat source to elements (--source elements), or check the units of power and flow.',
  },
  'cop-uncertain': {
    severity: 'warn',
    title: 'The COP is uncertain',
    explanation: 'The compressor gave too little of the heat in these logs, or too much had to be estimated.',
    nextStep: 'Log a whole day on the heat pump alone, with the flow and the cold water.',
  },
  'cop-without-flow': {
    severity: 'warn',
    title: 'The COP rests on estimated draws',
    explanation:
      'Without a flow meter, the heat that left with the water is not known. The COP rests on how fast the probes warm between draws, and on the water that each is taken to stand for.',
    nextStep: 'For a COP that can be compared with a rating, log the flow and the cold water.',
  },
  'cop-without-inlet': {
    severity: 'warn',
    title: 'The COP rests on a fitted inlet',
    explanation: 'The cold water was fitted. An error there changes the heat that left with the water, and so the COP.',
    nextStep: 'Log the cold water, or give its temperature (--inlet).',
  },
  'cop-one-air': {
    severity: 'info',
    title: 'The COP is of one air temperature',
    explanation: "The air hardly varied while the compressor ran, so its effect on the COP is a usual heat pump's.",
    nextStep: 'To measure it, fit logs from a warm and a cold room together.',
  },
} satisfies Record<string, FindingEntry>;
