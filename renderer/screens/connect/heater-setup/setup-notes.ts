import type { HeaterInfo } from '../../../../shared/heater/heater.ts';
import { probeOutlook } from '../../../../shared/identify/probe-outlook.ts';
import type { Status } from '../../../components/badges.tsx';

export interface SetupNote {
  status: Status;
  text: string;
  /** Its entry in Help. */
  code?: string;
}

const SWITCHING_NOTES: Record<HeaterInfo['switching'], SetupNote> = {
  leased: {
    status: 'pass',
    text: 'The device switches off by itself within two minutes if TankFit or the network fails.',
  },
  unleased: {
    status: 'warn',
    code: 'link-unleased',
    text: 'This link cannot switch off by itself. If TankFit or the network fails while heating, the element stays on until the heater’s own thermostat opens. You must stay with the heater during the test, and a controller cannot run on it.',
  },
  manual: {
    status: 'warn',
    code: 'link-manual',
    text: 'No switch is assigned, so TankFit cannot switch this heater on or off. It will tell you what to switch by hand, and you must stay with the heater while it heats.',
  },
};

/** What the chosen channels allow, in the installer's words. */
export function setupNotes({
  switching,
  metering,
  nodeSensors,
  tankSensors,
  elements,
}: Omit<HeaterInfo, 'id' | 'name' | 'simulated'>): SetupNote[] {
  if (nodeSensors.length === 0) return [{ status: 'info', text: 'Assign at least one probe on the tank to go on.' }];
  const notes = [SWITCHING_NOTES[switching]];
  if (elements.length === 1) {
    const other = elements[0] === 'lower' ? 'an upper' : 'a lower';
    notes.push({
      status: 'warn',
      code: 'one-element-switched',
      text: `Only one element has a switch. If the tank has ${other} element, assign its switch or disconnect it.`,
    });
  }
  if (metering === 'none') {
    notes.push({
      status: 'warn',
      code: 'power-unmeasured',
      text: 'The power is not measured. The elements’ rating is used, and the models are marked as assumed.',
    });
  }
  const { model, determines, next } = probeOutlook({ nodeSensors, tankSensors, elements });
  const status = model === null ? 'warn' : model === 'threeNode' ? 'pass' : 'info';
  notes.push({
    status,
    code: status === 'warn' ? 'too-few-sensors' : undefined,
    text: next ? `${determines} ${next.advice}` : determines,
  });
  return notes;
}
