import * as z from 'zod';
import { entry } from '../entry.ts';

/** What the disk or the file's reader said. */
const detail = z.string();

export const SERVICE_ENTRIES = {
  'state-not-saved': entry({
    severity: 'warning',
    title: 'The controller cannot save',
    explanation: 'Its disk is full or read-only. Control goes on, but what changed is lost if it restarts.',
    nextStep: "Free some space on the controller's disk, or replace its card. It saves again by itself.",
    values: { what: z.array(z.string()), detail },
    message: ({ what, detail }) =>
      `These hold for now, but are not being saved, and a restart would lose them: ${what.join('; ')}. ${detail}`,
  }),
  'log-not-kept': entry({
    severity: 'warning',
    title: "The controller's log is not being kept",
    explanation: 'Its disk is full or read-only. Control goes on, and the log has a gap.',
    nextStep: "Free some space on the controller's disk, or replace its card.",
    values: { detail },
    message: ({ detail }) => `Samples and events are not being kept. ${detail}`,
  }),
  'settings-lost': entry({
    severity: 'warning',
    title: 'The default settings are in use',
    explanation: 'The file of settings and prices was damaged, as by a power cut or a worn card.',
    nextStep: 'Enter the settings and the tariff again on the Controller screen.',
    values: { detail },
    message: ({ detail }) => `The stored settings and prices are lost. ${detail}`,
  }),
  'model-not-in-use': entry({
    severity: 'warning',
    title: 'The stored model is not in use',
    explanation: 'The model on the controller is damaged, or does not suit this heater.',
    nextStep: 'Push the model again from the Install screen.',
    values: { detail },
    message: ({ detail }) => `Control goes on without the stored model. ${detail}`,
  }),
  'tariff-file-unread': entry({
    severity: 'warning',
    title: 'The tariff file cannot be read',
    explanation: 'The file named by --tariff is missing, empty or malformed. The stored prices stay in use.',
    nextStep: 'Mend the file, which is read again when it changes, or send the controller new prices.',
    values: { detail },
    message: ({ detail }) => `The file named by --tariff was passed over, and any stored prices stay. ${detail}`,
  }),
  'api-closed': entry({
    severity: 'warning',
    title: 'The controller cannot be reached',
    explanation:
      "Its token, its certificate or its port is unusable, so it answers neither the app nor the household's page. Hot water goes on.",
    nextStep:
      'Restore a damaged token.json or certificate.json, or delete it and pair again. The controller opens by itself once the cause has gone.',
    values: { detail },
    message: ({ detail }) => `Control goes on, but the API and the household's page are closed. ${detail}`,
  }),
  'control-halted': entry({
    severity: 'alarm',
    title: 'The controller makes no hot water',
    explanation: 'It cannot take the heater over, or has a fault of its own. It keeps trying.',
    nextStep: "Check the power and the network of the heater's relay. If both are sound, restart the controller.",
    values: { detail },
    message: ({ detail }) => detail,
  }),
  'lease-disproved': entry({
    severity: 'alarm',
    title: "Control has stopped: the relay's timer failed",
    explanation:
      'The wiring check found that the relay does not end an on-command when it should. The heater is left as it was first found: on its own thermostats if it was on, and without hot water if it was off.',
    nextStep:
      "Mend or replace the relay, and run the wiring check again. Control resumes once the relay's timer passes.",
  }),
  'standby-heater-off': entry({
    severity: 'warning',
    title: 'The heater is off, and the controller is in standby',
    explanation: 'In standby the heater is left as it was found. It was found switched off, so it makes no hot water.',
    nextStep: 'Once the tank is full, run a test or press "Start control" on the Controller screen.',
  }),
};
