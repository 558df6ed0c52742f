import type { FindingEntry } from '../entry.ts';

/** Every finding that a fit can raise. The fit words each occurrence itself, since a model file keeps that sentence. */
export const FIT_ENTRIES = {
  'sensor-fault': {
    severity: 'warn',
    title: 'A probe gave false readings',
    explanation:
      'A probe has readings that water cannot have, spikes, is stuck at one value, or fell away while the water below it stayed still, as if it had come loose. Those readings are left out.',
    nextStep: "Check the probe's cable and its contact with the tank.",
  },
  'sensors-swapped': {
    severity: 'fail',
    title: 'Two probes seem swapped',
    explanation:
      'A probe reads warmer than one which should be above it. Warm water rises, so the two seem to be swapped.',
    nextStep: 'Swap the two probes in the connection or the column mapping, then fit again.',
  },
  'elements-swapped': {
    severity: 'fail',
    title: 'The elements seem swapped',
    explanation: 'The lower element warms only the top of the tank, and the upper element warms the middle.',
    nextStep: 'Swap the two elements in the connection or the column mapping, then fit again.',
  },
  'too-few-sensors': {
    severity: 'warn',
    title: 'Too few sensors',
    explanation:
      'Three nodes need a working sensor above each element; the published regression also needs one near the bottom. With no working sensor in the heated water, neither model can be determined.',
    nextStep: 'For the three-node model, put a probe above each element, and one near the bottom if you can.',
  },
  'idle-power': {
    severity: 'info',
    title: 'Power with the elements off',
    explanation: 'The meter shows a few watts with the elements off. That is not counted as heat.',
    nextStep: 'Nothing, unless that power really goes into the water.',
  },
  'power-missing': {
    severity: 'fail',
    title: 'The power is missing',
    explanation: 'The log does not say when the elements ran, so no volume can be found.',
    nextStep: "Map the column that shows the elements' power or their switching.",
  },
  'assumed-power': {
    severity: 'warn',
    title: 'The power is assumed',
    explanation: "The elements' power was not measured. An error in their rating scales every volume and loss.",
    nextStep: "Measure the elements' power, or the supply voltage, and fit again.",
  },
  'inferred-element': {
    severity: 'warn',
    title: 'The element is inferred',
    explanation: 'One meter serves both elements, so the element that ran is inferred from the zone that warmed.',
    nextStep: 'Check on the plot that each element warms its own zone.',
  },
  'assumed-ambient': {
    severity: 'warn',
    title: 'The room temperature is assumed',
    explanation:
      'The room temperature was not measured, and is taken as stated or as usual. An error there goes into the loss.',
    nextStep: 'Check the room temperature, or add a room probe.',
  },
  'implausible-ambient': {
    severity: 'fail',
    title: 'The room is too hot to be true',
    explanation: 'The room never reads under 45 °C (113 °F). Its column may be in °F, or belong to the tank.',
    nextStep: "Correct the room column's unit, or state the room's temperature.",
  },
  'assumed-volume': {
    severity: 'warn',
    title: 'The volume is assumed',
    explanation: 'The tank is taken to hold a tenth less than its label. The fit cannot check this.',
    nextStep: "Give the real water volume from the maker's data sheet.",
  },
  'assumed-loss': {
    severity: 'warn',
    title: 'The loss is partly assumed',
    explanation: 'The data says little about the loss, so it leans on what is usual for this size of tank.',
    nextStep: 'Rest longer: 12 hours with the tank hot gives a good loss.',
  },
  'excluded-span': {
    severity: 'warn',
    title: 'Data is excluded',
    explanation: 'You, the test or the importer excluded a span. That leaves it out; the rest is kept.',
    nextStep: 'If you excluded it yourself and the data there is sound, take that back.',
  },
  'data-gap': {
    severity: 'warn',
    title: 'The log has a gap',
    explanation: "The log pauses, or the elements' power is unknown. That span is left out; the rest is kept.",
    nextStep: 'Check the link or the logger if this happens again.',
  },
  'metered-draw': {
    severity: 'warn',
    title: 'Water was drawn',
    explanation: 'The flow meter shows that water was drawn.',
    nextStep: 'Keep the hot taps closed during a test.',
  },
  'unmetered-draw': {
    severity: 'warn',
    title: 'An unmetered draw',
    explanation: 'A sudden fall in temperature shows that water was drawn. That span is left out; the rest is kept.',
    nextStep: 'Keep the hot taps closed. If the intervals are now too wide, rest for longer.',
  },
  'estimated-draws': {
    severity: 'info',
    title: 'The draws were estimated',
    explanation:
      'The log is of a tank in use, with no flow meter. The fit finds the size of each draw along with the model, from how the probes fell and how much heat the tank then took.',
    nextStep: 'Check that the litres a day suit the household. If you know the cold water, give it and fit again.',
  },
  'not-measured': {
    severity: 'warn',
    title: 'The model was not measured',
    explanation:
      "It is a typical tank of the label's size. A controller can run it from the first minute, but its zones and its loss may be far from this tank's.",
    nextStep: 'Install it for now, and replace it with a fit of a test or of a few days of use.',
  },
  'continuous-flow': {
    severity: 'fail',
    title: 'Water flows all the time',
    explanation:
      'Cold water keeps rising through the resting tank, the tank stops warming while an element runs, or the meter shows that water flowed through the tank for most of the log.',
    nextStep: 'Stop any recirculation pump, look for a leak or a dripping tap, close the outlet valve and test again.',
  },
  'thermostat-fired': {
    severity: 'warn',
    title: 'The tank was heated in the rest',
    explanation:
      'The tank warmed with no power logged, as when its own thermostat fires or the meter is late, and that span is left out. Where an element ran briefly during the rest and its power was logged, the fit allows for it.',
    nextStep: 'Make sure that nothing else can switch the elements on during the rest.',
  },
  'stratified-start': {
    severity: 'warn',
    title: 'The start was stratified',
    explanation:
      'The top of the tank was warmer than its middle or bottom when heating began. The volumes are less certain for it, and in the published fit one node takes the tank as mixed, so its volume comes out too small and its loss too large.',
    nextStep: 'Run a hot tap until the outlet is cold (about 1.6 tank volumes), then test again.',
  },
  'upper-element-ran': {
    severity: 'fail',
    title: 'The upper element ran',
    explanation: 'The upper element ran, but the published one-node fit counts the lower element alone.',
    nextStep: 'Use the refined method, or the published-one-node plan, which runs the lower element alone.',
  },
  'element-never-ran': {
    severity: 'warn',
    title: 'An element never ran',
    explanation:
      'Neither element ran in the usable data, or the lower element never ran: both models need the volume that it heats, so neither can be determined. Where the upper element never ran, the heated water cannot be split into the zones of three nodes.',
    nextStep: 'Run a test in which each element heats its zone by 8 K (15 °F).',
  },
  'rest-too-short': {
    severity: 'warn',
    title: 'The rest is too short',
    explanation:
      'The data has no rest, or in the time without heat there is too little change for these probes to measure the loss.',
    nextStep: 'Rest longer: 12 hours with the tank hot gives a good loss.',
  },
  undetermined: {
    severity: 'warn',
    title: 'The data cannot determine the model',
    explanation:
      'No unbroken stretch of a few minutes is left to fit, or at this step the readings vary too little, or too much alike.',
    nextStep: 'Record a heating cycle of each element and a rest, or exclude less.',
  },
  'unphysical-parameter': {
    severity: 'fail',
    title: 'A parameter is not physical',
    explanation:
      'In the one-node or three-node model a volume is not positive, a loss or a coupling is negative, or a node is unstable. No real tank is like that.',
    nextStep: 'Check the volume, the element power and the sensors, then fit again.',
  },
  'parameter-at-bound': {
    severity: 'warn',
    title: 'A parameter is at its bound',
    explanation:
      'The fit pushed a parameter to its limit, or to the bound that you set, so the data asks for a value beyond it.',
    nextStep: 'Check the volume, the element power and any bound that you set.',
  },
  'volume-mismatch': {
    severity: 'warn',
    title: 'The volume does not match',
    explanation:
      'The heated water and the wall around it usually take as much heat as 70 to 90% of the stated volume. The tank may be larger or smaller than stated, or the elements weaker or stronger: a 240 V element on 208 V gives 75% of its rating.',
    nextStep: "Check the tank's volume, the element rating and the supply voltage.",
  },
  'unusual-loss': {
    severity: 'warn',
    title: 'The loss is unusual',
    explanation:
      'The one-node or three-node model loses far more, or far less, than what is usual for this size of tank.',
    nextStep: 'Check the room temperature, and look for a leak, a recirculation loop or another source of heat.',
  },
  'poor-fit': {
    severity: 'warn',
    title: 'The model misses the readings',
    explanation:
      "The layered model misses the readings, or the held-out readings, by well above the probes' noise. A model fails where it does not explain its data: it is further off than no model at all, or needs water far hotter than any probe read.",
    nextStep: 'Look at the residuals for a draw, a leak, a loose probe or another source of heat.',
  },
  'wide-interval': {
    severity: 'warn',
    title: 'The intervals are wide',
    explanation:
      'The one-node or three-node model knows its volume, or its loss, only to within a wide margin, or very roughly.',
    nextStep: 'Heat each zone by 30 K (54 °F) and rest for longer.',
  },
  'loss-only': {
    severity: 'info',
    title: 'Only the loss is known',
    explanation: "The three-node model cannot be determined, but the whole tank's loss can still be told.",
    nextStep: 'Run the full test for the rest of the model.',
  },
  'partly-fitted': {
    severity: 'info',
    title: 'Part of the data was fitted',
    explanation: 'The logs are long, so only the most telling part of them was fitted.',
    nextStep: 'To choose the spans yourself, exclude the others.',
  },
  'validation-unusable': {
    severity: 'info',
    title: 'The held-out data is no test',
    explanation:
      'The held-out log has no unbroken stretch to score, has a fault of its own, or is also among the fitted ones.',
    nextStep: 'Hold out a log with the same sensors and known power.',
  },
  'fixed-parameter': {
    severity: 'info',
    title: 'A value is fixed',
    explanation:
      'You fixed a parameter, so it was not fitted and has no interval. The data is also fitted with it left free, and a warning says where the data disagrees.',
    nextStep: 'If the data disagrees, free the value and fit again, or check where it came from.',
  },
} satisfies Record<string, FindingEntry>;
