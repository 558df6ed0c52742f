import { Button, Code, Group, Image, Stack, Text } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import {
  CERTIFICATE_NOTE,
  type HouseholdLink,
  LOOPBACK_NOTE,
  linkQrImage,
  linkUrl,
} from '../../../shared/household/link.ts';
import { callMain } from '../../app/main-process.ts';
import { useJob } from '../../app/workspace.ts';
import { FailureAlert } from '../../components/failure-alert.tsx';
import { notifyFailure } from '../../components/notify.tsx';
import { Panel } from '../../components/screen.tsx';
import { useQuery } from '../../hooks/use-query.ts';
import { ConfirmDialog } from './confirm-dialog.tsx';

const CHANGES = {
  issueHouseholdLink: { title: 'Replace the link?', action: 'Replace it' },
  revokeHouseholdLink: { title: 'Revoke the link?', action: 'Revoke it' },
};
type Change = keyof typeof CHANGES;

function LinkView({ link }: { link: HouseholdLink }): ReactNode {
  return (
    <Group wrap="nowrap" align="flex-start">
      <Image src={linkQrImage(link)} alt="The QR code of the household's page" w={150} h={150} radius="sm" />
      <Stack gap="xs" miw={0} align="flex-start">
        <Code style={{ overflowWrap: 'anywhere', userSelect: 'all' }}>{linkUrl(link)}</Code>
        {link.isLoopback && <Text size="sm">{LOOPBACK_NOTE}</Text>}
        {link.fingerprint && <Text size="sm">{CERTIFICATE_NOTE}</Text>}
        <Text size="sm" c="dimmed">
          The report on the Export screen prints it on a hand-over sheet.
        </Text>
      </Stack>
    </Group>
  );
}

export function HouseholdPanel(): ReactNode {
  const { folder } = useJob();
  const { data, failure } = useQuery('householdLink', { folder });
  const [asked, setAsked] = useState<Change | null>(null);
  const change = (name: Change): void => void callMain(name, { folder }).catch(notifyFailure);
  const actions = data?.isIssued ? (
    <>
      <Button size="xs" variant="default" onClick={() => setAsked('issueHouseholdLink')}>
        Make a new link
      </Button>
      <Button size="xs" variant="default" onClick={() => setAsked('revokeHouseholdLink')}>
        Revoke the link
      </Button>
    </>
  ) : (
    <Button size="xs" onClick={() => change('issueHouseholdLink')}>
      Make a link
    </Button>
  );
  return (
    <Panel
      title="The household's page"
      intro="A page for a phone. Its link can read, boost and set away, and nothing else."
      actions={data && actions}
    >
      {!data && <FailureAlert failure={failure} />}
      {data?.link && <LinkView link={data.link} />}
      {data?.isIssued && !data.link && (
        <Text size="sm">
          A link is in use. It was made under another installer's token, so it cannot be shown again.
        </Text>
      )}
      {asked && (
        <ConfirmDialog {...CHANGES[asked]} onConfirm={() => change(asked)} onClose={() => setAsked(null)}>
          The present link stops working at once, on every phone and on any sheet that was printed.
        </ConfirmDialog>
      )}
    </Panel>
  );
}
