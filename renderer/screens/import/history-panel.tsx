import { Button, Checkbox, Group, ScrollArea, SimpleGrid, Text, TextInput } from '@mantine/core';
import { DateTime } from 'luxon';
import { type ReactNode, useState } from 'react';
import type { DeviceLink } from '../../../shared/heater/link.ts';
import { FailureAlert } from '../../components/failure-alert.tsx';
import { LinkSettings } from '../../components/link-settings/link-settings.tsx';
import { Panel } from '../../components/screen.tsx';
import { useAction } from '../../hooks/use-action.ts';

interface HistoryProps {
  onFetched(path: string): void;
  onCancel(): void;
}

interface EntityChoiceProps extends HistoryProps {
  link: DeviceLink;
  entities: { id: string; name: string; unit?: string }[];
}

const MOST_SHOWN = 90;

const localTime = (daysAgo: number): string => DateTime.now().minus({ days: daysAgo }).toFormat("yyyy-MM-dd'T'HH:mm");

function EntityChoice({ link, entities, onFetched, onCancel }: EntityChoiceProps): ReactNode {
  const [chosen, setChosen] = useState<string[]>([]);
  const [search, setSearch] = useState('');
  const [from, setFrom] = useState(localTime(1));
  const [to, setTo] = useState(localTime(0));
  const fetching = useAction('fetchHistory');
  const [startMs, endMs] = [from, to].map((text) => new Date(text).getTime());
  const matching = entities.filter(({ id, name }) =>
    `${id} ${name}`.toLowerCase().includes(search.trim().toLowerCase()),
  );
  const shown = entities.filter(
    (entity) => chosen.includes(entity.id) || matching.slice(0, MOST_SHOWN).includes(entity),
  );

  const fetch = async (): Promise<void> => {
    const path = await fetching.run({ link, entities: chosen, startMs, endMs });
    if (path) onFetched(path);
  };
  return (
    <>
      <SimpleGrid cols={3}>
        <TextInput label="Search the entities" value={search} onChange={({ target }) => setSearch(target.value)} />
        <TextInput label="From" type="datetime-local" value={from} onChange={({ target }) => setFrom(target.value)} />
        <TextInput
          label="To"
          type="datetime-local"
          value={to}
          error={endMs > startMs ? undefined : 'Give an end after the start.'}
          onChange={({ target }) => setTo(target.value)}
        />
      </SimpleGrid>
      <Checkbox.Group
        label="The tank's probes, its power or switches, and the room"
        value={chosen}
        onChange={setChosen}
      >
        <ScrollArea.Autosize mah={300} mt="xs">
          <SimpleGrid cols={3} verticalSpacing="xs" p={4}>
            {shown.map(({ id, name, unit }) => (
              <Checkbox
                key={id}
                value={id}
                label={unit ? `${name} (${unit})` : name}
                description={id === name ? undefined : id}
                style={{ overflowWrap: 'anywhere' }}
              />
            ))}
          </SimpleGrid>
        </ScrollArea.Autosize>
      </Checkbox.Group>
      {(matching.length === 0 || matching.length > MOST_SHOWN) && (
        <Text size="sm" c="dimmed">
          {matching.length === 0
            ? 'No temperature, power, flow or switch matches.'
            : 'There are more: search to find them.'}
        </Text>
      )}
      <FailureAlert failure={fetching.failure} />
      <Group gap="xs">
        <Button disabled={chosen.length === 0 || !(endMs > startMs)} loading={fetching.busy} onClick={fetch}>
          Fetch the history
        </Button>
        <Button variant="default" onClick={onCancel}>
          Cancel
        </Button>
      </Group>
    </>
  );
}

export function HistoryPanel(props: HistoryProps): ReactNode {
  const [link, setLink] = useState<DeviceLink>();
  const listing = useAction('listHistoryEntities');
  const connect = (given: DeviceLink): void => {
    setLink(given);
    void listing.run({ link: given });
  };
  return (
    <Panel
      title="Home Assistant history"
      intro="Home Assistant keeps single readings for 10 days, unless it is set otherwise."
    >
      {link && listing.data ? (
        <EntityChoice {...props} link={link} entities={listing.data} />
      ) : (
        <LinkSettings
          draftName="import.history"
          kinds={['home-assistant']}
          addressOnly
          submitLabel="List the entities"
          busy={listing.busy}
          onSubmit={connect}
          onCancel={props.onCancel}
        />
      )}
      <FailureAlert failure={listing.failure} />
    </Panel>
  );
}
