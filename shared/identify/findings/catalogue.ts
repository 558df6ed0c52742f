import type { Finding, FindingMark } from '../../log/finding.ts';

type Kind = Pick<Finding, 'severity' | 'nextStep'>;

/** Every finding that a fit can raise, with its usual severity and next step. */
export const FINDING_KINDS = {
  'sensor-fault': { severity: 'warn', nextStep: "Check the probe's cable and its contact with the tank." },
  'sensors-swapped': {
    severity: 'fail',
    nextStep: 'Swap the two probes in the connection or the column mapping, then fit again.',
  },
  'elements-swapped': {
    severity: 'fail',
    nextStep: 'Swap the two elements in the connection or the column mapping, then fit again.',
  },
  'too-few-sensors': {
    severity: 'warn',
    nextStep: 'For the three-node model, put a probe near the bottom and one above each element.',
  },
  'idle-power': { severity: 'info', nextStep: 'Nothing, unless that power really goes into the water.' },
  'power-missing': { severity: 'fail', nextStep: "Map the column that shows the elements' power or their switching." },
  'assumed-power': {
    severity: 'warn',
    nextStep: "Measure the elements' power, or the supply voltage, and fit again.",
  },
  'inferred-element': { severity: 'warn', nextStep: 'Check on the plot that each element warms its own zone.' },
  'assumed-ambient': { severity: 'warn', nextStep: 'Check the room temperature, or add a room probe.' },
  'implausible-ambient': {
    severity: 'fail',
    nextStep: "Correct the room column's unit, or state the room's temperature.",
  },
  'assumed-volume': { severity: 'warn', nextStep: "Give the real water volume from the maker's data sheet." },
  'assumed-loss': { severity: 'warn', nextStep: 'Rest longer: 12 hours with the tank hot gives a good loss.' },
  'excluded-span': {
    severity: 'warn',
    nextStep: 'If you excluded it yourself and the data there is sound, take that back.',
  },
  'data-gap': { severity: 'warn', nextStep: 'Check the link or the logger if this happens again.' },
  'metered-draw': { severity: 'warn', nextStep: 'Keep the hot taps closed during a test.' },
  'unmetered-draw': {
    severity: 'warn',
    nextStep: 'Keep the hot taps closed. If the intervals are now too wide, rest for longer.',
  },
  'continuous-flow': {
    severity: 'fail',
    nextStep: 'Stop any recirculation pump, look for a leak or a dripping tap, close the outlet valve and test again.',
  },
  'thermostat-fired': {
    severity: 'warn',
    nextStep: 'Make sure that nothing else can switch the elements on during the rest.',
  },
  'stratified-start': {
    severity: 'warn',
    nextStep: 'Run a hot tap until the outlet is cold (about 1.6 tank volumes), then test again.',
  },
  'upper-element-ran': {
    severity: 'fail',
    nextStep: 'Use the refined method, or the published-one-node plan, which runs the lower element alone.',
  },
  'element-never-ran': {
    severity: 'warn',
    nextStep: 'Run a test in which each element heats its zone by 8 K (15 °F).',
  },
  'rest-too-short': { severity: 'warn', nextStep: 'Rest longer: 12 hours with the tank hot gives a good loss.' },
  undetermined: { severity: 'warn', nextStep: 'Record a heating cycle of each element and a rest, or exclude less.' },
  'unphysical-parameter': {
    severity: 'fail',
    nextStep: 'Check the volume, the element power and the sensors, then fit again.',
  },
  'parameter-at-bound': {
    severity: 'warn',
    nextStep: 'Check the volume, the element power and any bound that you set.',
  },
  'volume-mismatch': {
    severity: 'warn',
    nextStep: "Check the tank's volume, the element rating and the supply voltage.",
  },
  'unusual-loss': {
    severity: 'warn',
    nextStep: 'Check the room temperature, and look for a leak, a recirculation loop or another source of heat.',
  },
  'poor-fit': {
    severity: 'warn',
    nextStep: 'Look at the residuals for a draw, a leak, a loose probe or another source of heat.',
  },
  'wide-interval': { severity: 'warn', nextStep: 'Heat each zone by 30 K (54 °F) and rest for longer.' },
  'loss-only': { severity: 'info', nextStep: 'Run the full test for the rest of the model.' },
  'partly-fitted': { severity: 'info', nextStep: 'To choose the spans yourself, exclude the others.' },
  'validation-unusable': { severity: 'info', nextStep: 'Hold out a log with the same sensors and known power.' },
} satisfies Record<string, Kind>;

export type FindingCode = keyof typeof FINDING_KINDS;

/** A week in service has hundreds of draws. More marks than this only hide the plot. */
const MOST_MARKS = 200;

export function finding(
  code: FindingCode,
  message: string,
  marks: FindingMark[],
  particulars: Partial<Pick<Finding, keyof Kind | 'model'>> = {},
): Finding {
  return { code, ...FINDING_KINDS[code], ...particulars, message, marks: marks.slice(0, MOST_MARKS) };
}
