import { Checkbox, Stack } from '@mantine/core';
import type { ReactNode } from 'react';
import type { ChecklistItem } from '../../../shared/procedure/checklist.ts';
import { useLiveSession } from '../../app/live-session.tsx';

export function Checklist({ items }: { items: ChecklistItem[] }): ReactNode {
  const { confirmed, setConfirmed } = useLiveSession();
  return (
    <Stack gap="sm">
      {items.map(({ id, statement, why }) => (
        <Checkbox
          key={id}
          label={statement}
          description={why}
          checked={confirmed.includes(id)}
          onChange={(event) =>
            setConfirmed(event.target.checked ? [...confirmed, id] : confirmed.filter((other) => other !== id))
          }
        />
      ))}
    </Stack>
  );
}
