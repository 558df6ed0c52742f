import { Button } from '@mantine/core';
import { type ReactNode, useRef } from 'react';
import type { DeviceLink } from '../../../../shared/heater/link.ts';
import { MOST_DEVICES } from '../../../../shared/heater/profile.ts';
import type { DeviceSighting } from '../../../../shared/heater/sighting.ts';
import { discardDrafts } from '../../../app/draft-store.ts';
import { useJob } from '../../../app/workspace.ts';
import { FailureAlert } from '../../../components/failure-alert.tsx';
import { LinkSettings } from '../../../components/link-settings/link-settings.tsx';
import { notifyDone } from '../../../components/notify.tsx';
import { Panel } from '../../../components/screen.tsx';
import { useAction } from '../../../hooks/use-action.ts';
import { useDraft } from '../../../hooks/use-draft.ts';
import { DeviceRow } from './device-row.tsx';
import { sightingOf } from './found-channels.ts';
import { draftOfProfile, type SetupDraft, withDevice, withoutDevice } from './setup-draft.ts';

const SUBMIT_LABEL = 'Find channels';
const DEVICE_DRAFT = 'connect.device';

interface DevicesPanelProps {
  draft: SetupDraft;
  sightings: DeviceSighting[];
  onChange(draft: SetupDraft): void;
}

export function DevicesPanel({ draft, sightings, onChange }: DevicesPanelProps): ReactNode {
  const { folder, job } = useJob();
  const { tank } = job;
  /** Without a name, the form is for a new device. */
  const [editing, setEditing] = useDraft<{ name?: string } | null>('connect.editing', null);
  const loading = useAction('loadHeaterProfile');
  const panel = useRef<HTMLDivElement>(null);
  const isEmpty = draft.devices.length === 0;
  const stopEditing = (): void => {
    setEditing(null);
    discardDrafts(folder, DEVICE_DRAFT);
  };

  const submit = (link: DeviceLink, name?: string): void => {
    onChange(withDevice(draft, link, name));
    stopEditing();
    // A long register map has scrolled the device, and any failure of it, out of sight.
    requestAnimationFrame(() => panel.current?.scrollIntoView({ block: 'center' }));
  };

  const load = async (): Promise<void> => {
    const profile = await loading.run({});
    if (!profile) return;
    onChange(draftOfProfile(profile, tank));
    stopEditing();
    const { volumeL, elementW, wiring } = profile.tank;
    if (Math.abs(volumeL - tank.volumeL) > 0.5 || elementW !== tank.elementW || wiring !== tank.wiring) {
      notifyDone("Loaded. The profile describes a different tank: this job's volume, rating and wiring are used.");
    }
  };

  const actions = (
    <>
      {!isEmpty && draft.devices.length < MOST_DEVICES && (
        <Button variant="default" size="xs" onClick={() => setEditing({})}>
          Add another device
        </Button>
      )}
      <Button variant="default" size="xs" loading={loading.busy} onClick={load}>
        Load a profile…
      </Button>
    </>
  );
  const intro =
    isEmpty && 'Start with the one that has the probes. Relays and meters may be on others. Looking changes nothing.';
  return (
    <div ref={panel}>
      <Panel title="Devices" intro={intro} actions={actions}>
        <FailureAlert failure={loading.failure} />
        {draft.devices.map((device, index) =>
          editing?.name === device.name ? (
            <LinkSettings
              key={device.name}
              draftName={`${DEVICE_DRAFT}.${device.name}`}
              initial={device.link}
              submitLabel={SUBMIT_LABEL}
              onSubmit={(link) => submit(link, device.name)}
              onCancel={stopEditing}
            />
          ) : (
            <DeviceRow
              key={device.name}
              device={device}
              number={index + 1}
              sighting={sightingOf(sightings, device)}
              onChange={() => setEditing({ name: device.name })}
              onRetry={() => onChange(withDevice(draft, device.link, device.name))}
              onRemove={() => onChange(withoutDevice(draft, device.name))}
            />
          ),
        )}
        {(isEmpty || (editing && editing.name === undefined)) && (
          <LinkSettings
            draftName={DEVICE_DRAFT}
            submitLabel={SUBMIT_LABEL}
            onSubmit={(link) => submit(link)}
            onCancel={isEmpty ? undefined : stopEditing}
          />
        )}
      </Panel>
    </div>
  );
}
