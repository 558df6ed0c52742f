import { Anchor } from '@mantine/core';
import type { ReactNode } from 'react';
import { type TopicKind, topicOf } from '../../shared/notices/topics.ts';
import { helpRequest } from '../app/help-request.ts';
import { useWorkspace } from '../app/workspace.ts';

/** Opens Help at a code's entry. It shows nothing for a code that this version does not know. */
export function HelpLink({ code, kind = 'notice' }: { code: string; kind?: TopicKind }): ReactNode {
  const { screen, show } = useWorkspace();
  const topic = topicOf(kind, code);
  if (!topic) return null;
  const open = (): void => {
    helpRequest.current = { topicId: topic.id, from: screen };
    show('help');
  };
  return (
    <Anchor
      component="button"
      type="button"
      size="sm"
      c="inherit"
      underline="always"
      aria-label={`Help on: ${topic.title}`}
      onClick={open}
    >
      Help
    </Anchor>
  );
}
