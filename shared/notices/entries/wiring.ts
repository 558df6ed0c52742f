import type { HelpText } from '../entry.ts';

/** What a look at a device finds in its set-up. */
export const DEVICE_ENTRIES = {
  'unit-unannounced': {
    title: 'No unit is announced',
    explanation:
      'The device publishes a value without saying whether it is °C or °F, W or kW, and TankFit does not guess.',
    nextStep: "Give the units of those you need in the device's settings, or turn on its MQTT discovery.",
  },
  'retained-command': {
    title: 'A retained command switches the relay',
    explanation:
      'The broker holds an old command, and sends it whenever the device reconnects. That can switch an element on without a timer.',
    nextStep: 'Clear it at the broker, by publishing an empty retained message on that topic.',
  },
  'timeout-disabled': {
    title: 'The device does not show its Modbus timeout as enabled',
    explanation: 'The profile states a timeout that the device has switched off, so it counts as having no timer.',
    nextStep: 'Enable the timeout on the device, and look at it again.',
  },
  'one-element-switched': {
    title: 'Only one element has a switch',
    explanation: 'A second element that runs on its own thermostat heats the tank unseen, and spoils the fit.',
    nextStep: 'If the tank has another element, assign its switch or disconnect it.',
  },
  'power-unmeasured': {
    title: 'The power is not measured',
    explanation:
      "The elements' rating is used, and the models are marked as assumed. An error in the rating passes straight into the volumes.",
    nextStep: 'Assign a meter if there is one. Otherwise check the rating against the supply voltage.',
  },
} satisfies Record<string, HelpText>;

/** The rows of a wiring check that did not pass. */
export const WIRING_CHECK_ENTRIES = {
  'check-no-reading': {
    title: 'A sensor gives no fresh reading',
    explanation: 'Its channel gave no value, or only an old one, while the check waited.',
    nextStep: 'Check its cable and its channel.',
  },
  'check-fault-value': {
    title: "This is a probe's fault value, not the water",
    explanation: 'A probe with a broken wire or a weak supply reports a value that no water has.',
    nextStep: 'Check its wiring and supply.',
  },
  'check-too-hot': {
    title: "A sensor is above the test's limit, or too hot for a water heater",
    explanation: 'Either the tank is hot, or the device sends °F where °C is expected.',
    nextStep: "Correct the channel's unit, or draw hot water until the tank is under the limit.",
  },
  'check-sensors-swapped': {
    title: 'A sensor is warmer than the sensor above it',
    explanation: 'Warm water rises, so the two may be swapped.',
    nextStep: 'Warm one probe in your hand to see which is which, and correct their roles.',
  },
  'check-protection': {
    title: 'The device opened its switch on its own protection',
    explanation: 'It saw too much power, current or heat. Closing the switch again would only repeat the fault.',
    nextStep: "Compare its rating and limits with the element's, mend the cause, then clear the fault on the device.",
  },
  'check-not-off': {
    title: '"Off" was not confirmed',
    explanation: 'The elements are not confirmed off: a switch still reports on, or power still flows.',
    nextStep: 'Switch the breaker off and look for a stuck relay.',
  },
  'check-other-element': {
    title: 'The other element came on',
    explanation: 'The switches or meters are swapped or joined.',
    nextStep: 'Correct their roles. If one switch feeds both elements, choose that wiring on the Job screen.',
  },
  'check-not-closed': {
    title: 'A switch did not close',
    explanation: 'It was told to close, and went on reporting that it was open.',
    nextStep: 'Check its channel and its device.',
  },
  'check-no-power': {
    title: 'No power flowed',
    explanation:
      'The switch closed, and the meter showed nothing. In warm water its thermostat may be satisfied, and a stock heater feeds the lower element only once the upper thermostat is satisfied.',
    nextStep: 'In cold water, check the breaker, the high-limit cut-out and the element.',
  },
  'check-power-differs': {
    title: 'An element draws more or less than the stated power',
    explanation:
      'The fit uses the measured power. A 240 V element draws 75% on 208 V, and one switch that feeds both elements draws double.',
    nextStep: 'Check the rating, the meter, and that one switch does not feed both elements.',
  },
  'check-lease-fails': {
    title: 'A lease did not end by itself, or ended early',
    explanation:
      'The link counts as having no timer: tests must be attended, and a controller cannot run on it. If TankFit fails while heating, nothing else would switch off.',
    nextStep: "Correct the device's timer or update its firmware, and check again.",
  },
  'check-incomplete': {
    title: 'Not switched on, or not tried',
    explanation:
      'The check was stopped before its end, or could not try a switch or watch it through a lease. The row says why.',
    nextStep: 'Mend any fault above it, and run the check again.',
  },
} satisfies Record<string, HelpText>;

export type DeviceWarningCode = keyof typeof DEVICE_ENTRIES;
export type WiringCheckCode = keyof typeof WIRING_CHECK_ENTRIES | 'power-unmeasured';
