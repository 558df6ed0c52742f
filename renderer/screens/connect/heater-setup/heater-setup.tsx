import { Button, Stack } from '@mantine/core';
import { type ReactNode, useEffect, useState } from 'react';
import { describeLayout, layOut, readingFrom } from '../../../../shared/heater/layout.ts';
import { type HeaterProfile, heaterProfileSchema } from '../../../../shared/heater/profile.ts';
import type { DeviceSighting } from '../../../../shared/heater/sighting.ts';
import { callMain } from '../../../app/main-process.ts';
import { useJob } from '../../../app/workspace.ts';
import { FailureAlert } from '../../../components/failure-alert.tsx';
import { notifyDone, notifyFailure } from '../../../components/notify.tsx';
import { Panel } from '../../../components/screen.tsx';
import { UnsavedNote } from '../../../components/unsaved-note.tsx';
import { useAction } from '../../../hooks/use-action.ts';
import { useDraft } from '../../../hooks/use-draft.ts';
import { useQuery } from '../../../hooks/use-query.ts';
import { ChannelTable } from './channel-table.tsx';
import { DevicesPanel } from './devices-panel.tsx';
import { FallbackChoice } from './fallback-choice.tsx';
import { type FoundChannel, foundChannels } from './found-channels.ts';
import { Note } from './note.tsx';
import { RoleChoices } from './role-choices.tsx';
import { draftOfProfile, profileNameOf, profileOfDraft, type SetupDraft } from './setup-draft.ts';
import { setupNotes } from './setup-notes.ts';

const POLL_MS = 1500;

const stopLooking = (): Promise<unknown> => callMain('lookAtDevices', { devices: [] }).catch(notifyFailure);

/** The latest look at each device, which stays on show while looking is paused. */
function useSightings({ devices }: SetupDraft, paused: boolean): DeviceSighting[] {
  const { data } = useQuery('lookAtDevices', paused || devices.length === 0 ? null : { devices }, { pollMs: POLL_MS });
  const [last, setLast] = useState<DeviceSighting[]>([]);
  if (data && data !== last) setLast(data);
  useEffect(() => () => void stopLooking(), []);
  return last;
}

interface HeaterSetupProps {
  busy: boolean;
  onConnect(profile: HeaterProfile): void;
}

export function HeaterSetup({ busy, onConnect }: HeaterSetupProps): ReactNode {
  const { job } = useJob();
  const [connected] = useState(() => {
    const saved = job.connection?.kind === 'profile' ? job.connection.profile : undefined;
    return draftOfProfile(heaterProfileSchema.safeParse(saved).data, job.tank);
  });
  const [typed, setDraft, edits] = useDraft('connect.heater', connected);
  // A draft may be older than the check that found the lease faulty, and only a check takes that finding back.
  const draft = connected.unleased ? { ...typed, unleased: true } : typed;
  const [handingOver, setHandingOver] = useState(false);
  const sightings = useSightings(draft, busy || handingOver);
  const found = foundChannels(draft.devices, sightings);
  const profile = profileOfDraft(draft, job.tank);

  // A serial port, and many a Modbus device, takes one connection only.
  const connect = async (checked: HeaterProfile): Promise<void> => {
    setHandingOver(true);
    await stopLooking();
    onConnect(checked);
    setHandingOver(false);
  };

  return (
    <>
      {connected.devices.length > 0 && <UnsavedNote draft={edits} until="connect" />}
      <DevicesPanel draft={draft} sightings={sightings} onChange={setDraft} />
      {profile && (found.length > 0 || draft.assignments.length > 0) && (
        <AssignPanel
          {...{ draft, found, profile }}
          busy={busy || handingOver}
          onChange={setDraft}
          onConnect={connect}
        />
      )}
      {found.length > 0 && <ChannelTable found={found} assignments={draft.assignments} />}
    </>
  );
}

interface AssignPanelProps extends HeaterSetupProps {
  draft: SetupDraft;
  found: FoundChannel[];
  profile: HeaterProfile;
  onChange(draft: SetupDraft): void;
}

function AssignPanel({ draft, found, profile, busy, onChange, onConnect }: AssignPanelProps): ReactNode {
  const { job } = useJob();
  const saving = useAction('saveHeaterProfile');
  const channelsOn = (device: string): FoundChannel[] =>
    found.filter((channel) => profileNameOf(draft, channel.device) === device);
  const layout = layOut(profile, channelsOn);
  const reading = readingFrom(
    layout,
    ({ device, channel }) => channelsOn(device).find(({ id }) => id === channel)?.value ?? null,
  );
  const checked = heaterProfileSchema.safeParse(profile).data;
  const switchesAreKnown = Object.values(layout.switches).every(({ leased }) => leased !== undefined);

  const save = async (): Promise<void> => {
    const path = await saving.run({ profile, name: job.name });
    if (path) notifyDone(`Saved ${path}`);
  };

  const actions = (
    <>
      <Button variant="default" disabled={!checked} loading={saving.busy} onClick={save}>
        Save the profile…
      </Button>
      <Button disabled={!checked} loading={busy} onClick={() => checked && onConnect(checked)}>
        Connect to the heater
      </Button>
    </>
  );
  return (
    <Panel title="What is where" actions={actions}>
      <FailureAlert failure={saving.failure} />
      <Stack gap={4} role="status">
        {switchesAreKnown && setupNotes(describeLayout(layout)).map((note) => <Note key={note.text} {...note} />)}
      </Stack>
      <RoleChoices draft={draft} found={found} reading={reading} meters={layout.meters} onChange={onChange} />
      <FallbackChoice draft={draft} profile={profile} onChange={onChange} />
    </Panel>
  );
}
