import { Button, type ButtonProps } from '@mantine/core';
import { IconDownload } from '@tabler/icons-react';
import { type ReactNode, useState } from 'react';
import { notifyDone, notifyFailure } from '../../components/notify.tsx';

interface SaveButtonProps extends ButtonProps {
  /** Gives the saved path, or nothing where there is none to report. */
  save(): Promise<unknown>;
}

export function SaveButton({ save, ...look }: SaveButtonProps): ReactNode {
  const [busy, setBusy] = useState(false);
  const run = async (): Promise<void> => {
    setBusy(true);
    const path = await save().catch(notifyFailure);
    setBusy(false);
    if (typeof path === 'string') notifyDone(`Saved as ${path}`);
  };
  return (
    <Button
      variant="default"
      leftSection={<IconDownload size={16} aria-hidden />}
      loading={busy}
      onClick={run}
      {...look}
    />
  );
}
