import { Box, Button, Divider, Group, Stack, Text } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { OUTBOX_PARTS, type OutboxChange, type OutboxView, type TestOutcome } from '../../../../shared/api/outbox.ts';
import { fieldProblems } from '../../../../shared/field-problems.ts';
import { useJob, useUnits } from '../../../app/workspace.ts';
import { StatusIcon } from '../../../components/badges.tsx';
import { FailureAlert } from '../../../components/failure-alert.tsx';
import { Panel } from '../../../components/screen.tsx';
import { useAction } from '../../../hooks/use-action.ts';
import { useDraft } from '../../../hooks/use-draft.ts';
import { useQuery } from '../../../hooks/use-query.ts';
import { BROKER_FIELDS, type Field, Fields, settingsFrom, type Typed } from './fields.tsx';

const POLL_MS = 5000;

type PartName = keyof OutboxChange;

interface PartForm {
  title: string;
  purpose: string;
  fields: Field[];
  /** Null where the part is not set. */
  describe(view: OutboxView): string | null;
}

const PARTS: Record<PartName, PartForm> = {
  webhook: {
    title: 'Webhook',
    purpose: 'To a phone through ntfy, or to any address that takes JSON.',
    fields: [
      { key: 'url', label: 'Address', placeholder: 'https://ntfy.sh/a-topic-hard-to-guess', wide: true },
      { key: 'format', label: 'Form', choices: { ntfy: 'ntfy', json: 'JSON' } },
      { key: 'token', label: 'Bearer token (optional)', secret: true },
    ],
    describe: ({ webhook }) => webhook && `${webhook.address}, as ${webhook.format === 'json' ? 'JSON' : 'ntfy'}.`,
  },
  heartbeat: {
    title: 'Heartbeat',
    purpose: 'A dead controller sends nothing. A monitor that misses its calls can tell you.',
    fields: [
      { key: 'url', label: "The monitor's address", wide: true },
      { key: 'everyS', label: 'Seconds between calls', placeholder: '300', parse: Number },
    ],
    describe: ({ heartbeat }) => heartbeat && `${heartbeat.address}, every ${heartbeat.everyS} s.`,
  },
  mqtt: {
    title: 'MQTT',
    purpose: 'Notices, availability and a heartbeat on a broker.',
    fields: [...BROKER_FIELDS, { key: 'topic', label: 'Topic (optional)', placeholder: 'tankfit/ and an id' }],
    describe: ({ mqtt }) => mqtt && `${mqtt.address}, under ${mqtt.topic}.`,
  },
  homeAssistant: {
    title: 'Home Assistant',
    purpose: 'The heater appears there by itself, through the broker above.',
    fields: [{ key: 'discoveryPrefix', label: 'Discovery prefix', placeholder: 'homeassistant' }],
    describe: ({ homeAssistant }) => homeAssistant && `Announced under ${homeAssistant.discoveryPrefix}.`,
  },
};

function Part({ name, view, tested }: { name: PartName; view: OutboxView; tested?: TestOutcome }): ReactNode {
  const { folder } = useJob();
  const units = useUnits();
  const saving = useAction('changeOutbox');
  const [typed, setTyped] = useDraft<Typed | null>(`controller.outbox.${name}`, null, { secret: true });
  const [isTried, setTried] = useState(false);
  const { title, purpose, fields, describe } = PARTS[name];
  const [described, state] = [describe(view), view[name]];
  const problem = state && 'problem' in state ? state.problem : null;
  const waiting = state && 'waiting' in state ? state.waiting : 0;
  const settings = settingsFrom(fields, typed ?? {});
  const close = (): void => {
    setTyped(null);
    setTried(false);
  };
  const save = async (): Promise<void> => {
    setTried(true);
    const part = OUTBOX_PARTS[name].safeParse(settings).data;
    if (part && (await saving.run({ folder, change: { [name]: part } }))) close();
  };
  return (
    <Stack gap="xs" role="group" aria-label={title}>
      <Divider />
      <Group gap="xs" align="flex-start" wrap="nowrap">
        <Text size="sm" fw={600} w={130} style={{ flexShrink: 0 }}>
          {title}
        </Text>
        {(problem || (described && tested)) && <StatusIcon status={problem ? 'warn' : 'pass'} />}
        <Box flex={1} miw={0}>
          <Text size="sm" c={described ? undefined : 'dimmed'}>
            {described ?? purpose} {described && tested && !problem && 'The test was accepted.'}
          </Text>
          {problem && (
            <Text size="sm">
              {problem} {waiting > 0 && `Waiting to be sent: ${waiting}.`}
            </Text>
          )}
        </Box>
        {described && !typed && (
          <Button
            variant="default"
            size="xs"
            loading={saving.busy}
            onClick={() => saving.run({ folder, change: { [name]: null } })}
          >
            Remove
          </Button>
        )}
        {!typed && (
          <Button
            variant="default"
            size="xs"
            disabled={name === 'homeAssistant' && !view.mqtt}
            onClick={() => setTyped({})}
          >
            {described ? 'Replace' : 'Set up'}
          </Button>
        )}
      </Group>
      {typed && (
        <Fields
          fields={fields}
          typed={typed}
          problems={isTried ? fieldProblems(OUTBOX_PARTS[name], settings, units) : {}}
          onChange={setTyped}
        />
      )}
      <FailureAlert failure={saving.failure} />
      {typed && (
        <Group gap="xs" justify="flex-end">
          <Button variant="default" onClick={close}>
            Cancel
          </Button>
          <Button loading={saving.busy} onClick={save}>
            Save
          </Button>
        </Group>
      )}
    </Stack>
  );
}

export function OutboxPanel(): ReactNode {
  const { folder } = useJob();
  const { data, failure } = useQuery('outbox', { folder }, { pollMs: POLL_MS });
  const testing = useAction('testOutbox');
  const [testedView, setTestedView] = useState('');
  const described = (view: OutboxView): string =>
    Object.values(PARTS)
      .map((part) => part.describe(view))
      .join();
  const test = async (view: OutboxView): Promise<void> => {
    setTestedView(described(view));
    await testing.run({ folder });
  };
  const outcomes = data && described(data) === testedView ? testing.data : undefined;
  return (
    <Panel
      title="Notices and Home Assistant"
      intro="Warnings and alarms are sent once when raised, and once when cleared. Addresses and passwords are not shown again."
      actions={
        data && (
          <Button
            variant="default"
            disabled={!data.webhook && !data.mqtt && !data.heartbeat}
            loading={testing.busy}
            onClick={() => test(data)}
          >
            Send a test
          </Button>
        )
      }
    >
      <FailureAlert failure={data ? testing.failure : failure} />
      {data &&
        (Object.keys(PARTS) as PartName[]).map((name) => (
          <Part
            key={name}
            name={name}
            view={data}
            tested={outcomes?.find(({ destination, problem }) => destination === name && !problem)}
          />
        ))}
    </Panel>
  );
}
