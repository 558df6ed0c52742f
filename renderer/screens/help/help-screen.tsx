import { Button, Group, NavLink, Paper, Stack, Text, TextInput } from '@mantine/core';
import { IconArrowLeft, IconSearch } from '@tabler/icons-react';
import { type ReactNode, use, useEffect, useMemo, useState } from 'react';
import { type HelpPage, TOPICS_PATH } from '../../../shared/help/page.ts';
import { type HelpHit, helpSearch } from '../../../shared/help/search.ts';
import { helpRequest } from '../../app/help-request.ts';
import { useWorkspace } from '../../app/workspace.ts';
import { Screen } from '../../components/screen.tsx';
import { contentsOf } from './contents.ts';
import { HELP_URL, PageView, type Place } from './page-view.tsx';

async function loadPages(): Promise<HelpPage[]> {
  return (await fetch(new URL('pages.json', HELP_URL))).json();
}

const loadingPages = loadPages();

const placeOf = ({ page, section, words }: HelpHit): Place => ({ page, anchor: section.anchor, words });

interface ListProps {
  place: Place;
  onChoose(place: Place): void;
}

function Entry(props: { label: string; description?: string; active: boolean; onClick(): void }): ReactNode {
  return <NavLink component="button" py={2} bdrs="md" aria-current={props.active ? 'page' : undefined} {...props} />;
}

function Contents({ pages, place, onChoose }: ListProps & { pages: HelpPage[] }): ReactNode {
  return contentsOf(pages).map(({ part, pages }) => (
    <Stack key={part} gap={0} mb="xs" role="group" aria-label={part}>
      <Text size="sm" fw={650} px="sm" mb={2}>
        {part}
      </Text>
      {pages.map((page) => (
        <Entry key={page.path} label={page.title} active={page === place.page} onClick={() => onChoose({ page })} />
      ))}
    </Stack>
  ));
}

function Hits({ hits, place, onChoose }: ListProps & { hits: HelpHit[] }): ReactNode {
  return (
    <Stack gap={0} role="group" aria-label="Found">
      {hits.map((hit) => (
        <Entry
          key={`${hit.page.path}#${hit.section.anchor}`}
          label={hit.section.heading}
          description={hit.section.anchor ? hit.page.title : undefined}
          active={hit.page === place.page && hit.section.anchor === place.anchor}
          onClick={() => onChoose(placeOf(hit))}
        />
      ))}
      {hits.length === 0 && (
        <Text size="sm" c="dimmed">
          No page holds these words.
        </Text>
      )}
    </Stack>
  );
}

/** The pages of docs/ and the catalogue of notices, built into the app. */
export function HelpScreen(): ReactNode {
  const pages = use(loadingPages);
  const { show } = useWorkspace();
  const [request] = useState(helpRequest.current);
  useEffect(() => {
    helpRequest.current = undefined;
  }, []);
  const [place, setPlace] = useState((): Place => {
    const topics = request && pages.find(({ path }) => path === TOPICS_PATH);
    return topics ? { page: topics, anchor: request.topicId } : { page: contentsOf(pages)[0].pages[0] };
  });
  const search = useMemo(() => helpSearch(pages), [pages]);
  const [{ query, hits }, setFound] = useState<{ query: string; hits: HelpHit[] }>({ query: '', hits: [] });
  const find = (query: string): void => {
    const hits = search(query);
    setFound({ query, hits });
    if (hits.length > 0) setPlace(placeOf(hits[0]));
  };
  return (
    <Screen title="Help">
      <Group align="flex-start" wrap="nowrap">
        <Stack className="help-contents" gap={2} w={250}>
          {request && (
            <Button
              variant="default"
              mb="xs"
              mih={36}
              leftSection={<IconArrowLeft size={16} aria-hidden />}
              onClick={() => show(request.from)}
            >
              Back
            </Button>
          )}
          <TextInput
            mb="xs"
            aria-label="Search the help"
            placeholder="Search the help"
            leftSection={<IconSearch size={16} aria-hidden />}
            value={query}
            onChange={(event) => find(event.target.value)}
          />
          {query.trim() ? (
            <Hits hits={hits} place={place} onChoose={setPlace} />
          ) : (
            <Contents pages={pages} place={place} onChoose={setPlace} />
          )}
        </Stack>
        <Paper withBorder p="lg" flex={1} miw={0}>
          <PageView place={place} pages={pages} onFollow={setPlace} />
        </Paper>
      </Group>
    </Screen>
  );
}
