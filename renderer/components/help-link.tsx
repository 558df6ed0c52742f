import { Anchor } from '@mantine/core';
import type { ReactNode } from 'react';
import { type TopicKind, topicOf } from '../../shared/notices/topics.ts';
import { helpRequest } from '../app/help-request.ts';
import { useWorkspace } from '../app/workspace.ts';

interface HelpLinkProps {
  code: string | undefined;
  kind?: TopicKind;
  /** Shows the entry's title in place of the word "Help". */
  titled?: boolean;
}

/** Opens Help at a code's entry. It shows nothing without a code, or for one that this version does not know. */
export function HelpLink({ code, kind = 'notice', titled }: HelpLinkProps): ReactNode {
  const { screen, show } = useWorkspace();
  const topic = code && topicOf(kind, code);
  if (!topic) return null;
  const open = (): void => {
    helpRequest.current = { topicId: topic.id, from: screen };
    show('help');
  };
  return (
    <Anchor
      component="button"
      type="button"
      inherit
      ta="left"
      c="inherit"
      underline="always"
      aria-label={`Help on: ${topic.title}`}
      onClick={open}
    >
      {titled ? topic.title : 'Help'}
    </Anchor>
  );
}
