import { Alert, Button, Group, Text, TextInput } from '@mantine/core';
import { IconInfoCircle } from '@tabler/icons-react';
import { type ReactNode, type SyntheticEvent, useState } from 'react';
import { fieldProblems } from '../../../shared/field-problems.ts';
import { type DeviceLink, type LinkKind, linkAddress } from '../../../shared/heater/link.ts';
import {
  type ModelStore,
  modelStoreSchema,
  STORE_KIND_OF_LINK,
  STORE_KINDS,
  STORE_NOTICE,
  storeKindOf,
  storesOf,
} from '../../../shared/heater/model-store.ts';
import { heaterProfileSchema } from '../../../shared/heater/profile.ts';
import type { InstallCandidate } from '../../../shared/install/values.ts';
import type { Job } from '../../../shared/job/job.ts';
import { discardDrafts } from '../../app/draft-store.ts';
import { useJob, useUnits } from '../../app/workspace.ts';
import { LinkSettings } from '../../components/link-settings/link-settings.tsx';
import { Panel } from '../../components/screen.tsx';
import { useDraft } from '../../hooks/use-draft.ts';
import { PushPanel } from './push-panel.tsx';

const KINDS_WITH_ROOM = (Object.keys(STORE_KIND_OF_LINK) as LinkKind[]).filter((kind) => STORE_KIND_OF_LINK[kind]);

function ownDevice({ connection }: Job): DeviceLink | undefined {
  const profile = connection?.kind === 'profile' ? heaterProfileSchema.safeParse(connection.profile).data : undefined;
  return profile && storesOf(profile).at(0)?.link;
}

interface PlaceProps {
  link: DeviceLink;
  candidate: InstallCandidate;
  onChangeDevice(): void;
}

function Place({ link, candidate, onChangeDevice }: PlaceProps): ReactNode {
  const { label, atLabel, defaultAt } = STORE_KINDS[storeKindOf(link) ?? 'registers'];
  const [at, setAt] = useDraft('install.device.at', defaultAt);
  const storeAt = (place: string): ModelStore | undefined => modelStoreSchema.safeParse({ link, at: place }).data;
  const [store, setStore] = useState(storeAt(at));
  const problem = Object.values(fieldProblems(modelStoreSchema, { link, at }, useUnits())).at(0);
  const look = (event: SyntheticEvent): void => {
    event.preventDefault();
    setStore(storeAt(at));
  };
  const type = (text: string): void => {
    setAt(text);
    setStore(undefined);
  };
  return (
    <>
      <Panel
        title={`${label} at ${linkAddress(link)}`}
        actions={
          <Button variant="default" size="xs" onClick={onChangeDevice}>
            Choose another device
          </Button>
        }
      >
        <form onSubmit={look}>
          <Group align="flex-end">
            <TextInput
              label={atLabel}
              w={320}
              spellCheck={false}
              value={at}
              error={at !== '' && problem !== undefined}
              onChange={(event) => type(event.currentTarget.value)}
            />
            <Button type="submit" variant="default" disabled={problem !== undefined || store !== undefined}>
              Read what is there
            </Button>
            {problem && (
              <Text size="sm" pb={8} role="status">
                Not usable yet. {problem}
              </Text>
            )}
          </Group>
        </form>
      </Panel>
      {store && <PushPanel candidate={candidate} store={store} />}
    </>
  );
}

/** Starts from the job's own device, where that has room for a model. */
export function StoreChoice({ candidate }: { candidate: InstallCandidate }): ReactNode {
  const { folder, job } = useJob();
  const [link, setLink] = useDraft('install.link', ownDevice(job));
  const [choosing, setChoosing] = useDraft('install.device.choosing', false);
  const choose = (chosen: DeviceLink): void => {
    setLink(chosen);
    discardDrafts(folder, 'install.device');
  };
  return (
    <>
      <Alert color="blue" py="xs" icon={<IconInfoCircle aria-hidden />} role="note">
        {STORE_NOTICE}
      </Alert>
      {link && !choosing ? (
        <Place link={link} candidate={candidate} onChangeDevice={() => setChoosing(true)} />
      ) : (
        <Panel title="The device">
          <LinkSettings
            draftName="install.device.form"
            addressOnly
            kinds={KINDS_WITH_ROOM}
            initial={link}
            submitLabel="Use this device"
            onSubmit={choose}
          />
        </Panel>
      )}
    </>
  );
}
