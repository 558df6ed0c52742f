import { Group, NavLink, Paper, Stack, Text, TextInput, Typography } from '@mantine/core';
import { IconSearch } from '@tabler/icons-react';
import { type ReactNode, use, useEffect, useRef, useState } from 'react';
import type { HelpPage } from '../../../shared/api/desktop/help.ts';
import { Screen } from '../../components/screen.tsx';
import { contentsOf, pagesWith } from './contents.ts';

const HELP_URL = new URL('help/', location.href);

async function loadPages(): Promise<HelpPage[]> {
  return (await fetch(new URL('pages.json', HELP_URL))).json();
}

interface Place {
  page: HelpPage;
  hash?: string;
}

const hashOf = (heading: string): string =>
  `#${heading
    .toLowerCase()
    .replace(/[^\w -]/g, '')
    .replaceAll(' ', '-')}`;

const loadingPages = loadPages();

/** The pages of docs/, built into the app. */
export function HelpScreen(): ReactNode {
  const pages = use(loadingPages);
  const [place, setPlace] = useState<Place>({ page: contentsOf(pages)[0].pages[0] });
  const { page } = place;
  const [search, setSearch] = useState('');
  const found = contentsOf(pagesWith(pages, search));
  return (
    <Screen title="Help">
      <Group align="flex-start" wrap="nowrap">
        <Stack gap={2} w={240} style={{ flexShrink: 0 }}>
          <TextInput
            mb="xs"
            aria-label="Search the help"
            placeholder="Search the help"
            leftSection={<IconSearch size={16} aria-hidden />}
            value={search}
            onChange={(event) => setSearch(event.target.value)}
          />
          {found.map(({ part, pages }) => (
            <Stack key={part} gap={0} mb="xs" role="group" aria-label={part}>
              <Text size="sm" fw={650} px="sm" mb={2}>
                {part}
              </Text>
              {pages.map((listed) => (
                <NavLink
                  key={listed.path}
                  component="button"
                  py={2}
                  bdrs="md"
                  label={listed.title}
                  active={listed === page}
                  aria-current={listed === page ? 'page' : undefined}
                  onClick={() => setPlace({ page: listed })}
                />
              ))}
            </Stack>
          ))}
          {found.length === 0 && (
            <Text size="sm" c="dimmed">
              No page holds these words.
            </Text>
          )}
        </Stack>
        <Paper withBorder p="lg" flex={1} miw={0}>
          <Page place={place} pages={pages} onFollow={setPlace} />
        </Paper>
      </Group>
    </Screen>
  );
}

function Page({
  place,
  pages,
  onFollow,
}: {
  place: Place;
  pages: HelpPage[];
  onFollow(place: Place): void;
}): ReactNode {
  const article = useRef<HTMLDivElement>(null);
  useEffect(() => {
    const { page, hash } = place;
    const pageUrl = new URL(page.path, HELP_URL);
    const template = document.createElement('template');
    // Our own docs, turned into HTML by the build: no user's text is in them.
    template.innerHTML = page.html;
    const { content } = template;
    for (const image of content.querySelectorAll('img'))
      image.src = new URL(image.getAttribute('src') ?? '', pageUrl).href;
    for (const code of content.querySelectorAll('pre')) code.tabIndex = 0;
    for (const link of content.querySelectorAll('a')) {
      const { pathname, hash } = new URL(link.getAttribute('href') ?? '', pageUrl);
      const target = pages.find(({ path }) => HELP_URL.pathname + path === pathname);
      if (!target) link.replaceWith(...link.childNodes);
      link.onclick = (event) => {
        event.preventDefault();
        if (target) onFollow({ page: target, hash });
      };
    }
    const heading = [...content.querySelectorAll('h2, h3')].find(({ textContent }) => hashOf(textContent) === hash);
    article.current?.replaceChildren(content);
    if (heading) heading.scrollIntoView();
    else article.current?.closest('main')?.scrollTo(0, 0);
  }, [place, pages, onFollow]);
  return <Typography className="help-page" ref={article} />;
}
