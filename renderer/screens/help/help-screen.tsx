import { Group, NavLink, Paper, Stack, Text, TextInput, Typography } from '@mantine/core';
import { IconSearch } from '@tabler/icons-react';
import { type ReactNode, use, useEffect, useRef, useState } from 'react';
import type { HelpPage } from '../../../shared/api/desktop/help.ts';
import { Screen } from '../../components/screen.tsx';

const FIRST_PAGE = 'installer-guide.md';
const HELP_URL = new URL('help/', location.href);

async function loadPages(): Promise<HelpPage[]> {
  const pages: HelpPage[] = await (await fetch(new URL('pages.json', HELP_URL))).json();
  return pages.sort((first, second) => Number(second.path === FIRST_PAGE) - Number(first.path === FIRST_PAGE));
}

const loadingPages = loadPages();

/** The pages of docs/, built into the app. */
export function HelpScreen(): ReactNode {
  const pages = use(loadingPages);
  const [page, setPage] = useState(pages[0]);
  const [search, setSearch] = useState('');
  const found = pages.filter(({ html }) => html.toLowerCase().includes(search.trim().toLowerCase()));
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
          {found.map((listed) => (
            <NavLink
              key={listed.path}
              component="button"
              py={4}
              bdrs="md"
              label={listed.title}
              active={listed === page}
              onClick={() => setPage(listed)}
            />
          ))}
          {found.length === 0 && (
            <Text size="sm" c="dimmed">
              No page holds these words.
            </Text>
          )}
        </Stack>
        <Paper withBorder p="lg" flex={1} miw={0}>
          <Page page={page} pages={pages} onFollow={setPage} />
        </Paper>
      </Group>
    </Screen>
  );
}

function Page({
  page,
  pages,
  onFollow,
}: {
  page: HelpPage;
  pages: HelpPage[];
  onFollow(page: HelpPage): void;
}): ReactNode {
  const article = useRef<HTMLDivElement>(null);
  useEffect(() => {
    const pageUrl = new URL(page.path, HELP_URL);
    const template = document.createElement('template');
    // Our own docs, turned into HTML by the build: no user's text is in them.
    template.innerHTML = page.html;
    const { content } = template;
    for (const image of content.querySelectorAll('img'))
      image.src = new URL(image.getAttribute('src') ?? '', pageUrl).href;
    for (const code of content.querySelectorAll('pre')) code.tabIndex = 0;
    for (const link of content.querySelectorAll('a')) {
      const { pathname } = new URL(link.getAttribute('href') ?? '', pageUrl);
      const target = pages.find(({ path }) => HELP_URL.pathname + path === pathname);
      if (!target) link.replaceWith(...link.childNodes);
      link.onclick = (event) => {
        event.preventDefault();
        if (target) onFollow(target);
      };
    }
    article.current?.replaceChildren(content);
    article.current?.closest('main')?.scrollTo(0, 0);
  }, [page, pages, onFollow]);
  return <Typography className="help-page" ref={article} />;
}
