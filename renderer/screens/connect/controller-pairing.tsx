import { Alert, Button, Checkbox, Code, Group, PasswordInput, Stack, Text, TextInput } from '@mantine/core';
import { IconCertificate } from '@tabler/icons-react';
import { type ReactNode, type SyntheticEvent, useState } from 'react';
import type { Pairing } from '../../../shared/install/pairing.ts';
import { mayHoldSecret } from '../../app/draft-store.ts';
import { FailureAlert } from '../../components/failure-alert.tsx';
import { HelpLink } from '../../components/help-link.tsx';
import { notifyDone } from '../../components/notify.tsx';
import { Panel } from '../../components/screen.tsx';
import { useAction } from '../../hooks/use-action.ts';
import { useDraft } from '../../hooks/use-draft.ts';
import { useQuery } from '../../hooks/use-query.ts';

interface PairingProps {
  /** An earlier pairing. Its certificate needs no second look, and its token need not be typed where it is kept. */
  known?: Pairing;
  busy?: boolean;
  onPaired(pairing: Pairing): void;
  onCancel?(): void;
  /** Further buttons. */
  children?: ReactNode;
}

interface CertificateProps {
  fingerprint: string;
  changed: boolean;
  compared: boolean;
  onCompared(compared: boolean): void;
}

function CertificateCheck({ fingerprint, changed, compared, onCompared }: CertificateProps): ReactNode {
  return (
    <Alert
      color={changed ? 'red' : 'blue'}
      icon={<IconCertificate aria-hidden />}
      title={changed ? 'This is not the certificate that was paired before' : 'Compare the certificate'}
    >
      <Stack gap="xs">
        <Text size="sm">
          The token is sent only to the holder of this fingerprint, now and later.{' '}
          {changed && <HelpLink code="certificate-changed" />}
        </Text>
        <Code block w="fit-content">{`${fingerprint.slice(0, 48)}\n${fingerprint.slice(48)}`}</Code>
        <Checkbox
          label="The controller printed this same fingerprint"
          checked={compared}
          onChange={(event) => onCompared(event.currentTarget.checked)}
        />
      </Stack>
    </Alert>
  );
}

export function ControllerPairing({ known, busy = false, onPaired, onCancel, children }: PairingProps): ReactNode {
  const [url, setUrl] = useDraft('connect.pairing.url', known?.url ?? '', { secret: mayHoldSecret });
  const [token, setToken] = useDraft('connect.pairing.token', '', { secret: true });
  const [presented, setPresented] = useState<Pairing>();
  const [compared, setCompared] = useState(false);
  const probing = useAction('probeController');
  const pairing = useAction('pairController');
  const tokenIsKept = useQuery('hasControllerToken', known ?? null).data === true && url === known?.url;

  const submit = async (event: SyntheticEvent): Promise<void> => {
    event.preventDefault();
    if (known && tokenIsKept && token === '') return onPaired(known);
    const found = presented ?? (await probing.run({ url }));
    if (!found) return;
    if (found.fingerprint && found.fingerprint !== known?.fingerprint && !compared) return setPresented(found);
    const paired = await pairing.run({ ...found, token });
    if (!paired) return;
    notifyDone(
      paired.kept
        ? 'Paired. The token is in the system keyring.'
        : 'Paired. This computer has no keyring, so the token is kept only until TankFit quits.',
    );
    onPaired(found);
  };
  const changeUrl = (text: string): void => {
    setUrl(text);
    setPresented(undefined);
    setCompared(false);
  };

  return (
    <Panel
      title="Pair with the controller"
      intro="It prints its address and fingerprint at every start, and its token at the first."
    >
      <form onSubmit={submit}>
        <Stack maw={760}>
          <Group grow align="flex-start">
            <TextInput
              label="Controller address"
              placeholder="https://tank.local:8471"
              required
              spellCheck={false}
              value={url}
              onChange={(event) => changeUrl(event.currentTarget.value)}
            />
            <PasswordInput
              label="Token"
              placeholder={tokenIsKept ? 'Kept from before' : undefined}
              required={!tokenIsKept}
              autoComplete="off"
              value={token}
              onChange={(event) => setToken(event.currentTarget.value)}
            />
          </Group>
          {presented?.fingerprint && (
            <CertificateCheck
              fingerprint={presented.fingerprint}
              changed={presented.url === known?.url}
              compared={compared}
              onCompared={setCompared}
            />
          )}
          <FailureAlert
            title="Not paired"
            failure={probing.busy || pairing.busy ? undefined : (probing.failure ?? pairing.failure)}
          />
          <Group>
            <Button
              type="submit"
              loading={busy || probing.busy || pairing.busy}
              disabled={presented !== undefined && !compared}
            >
              Pair
            </Button>
            {onCancel && (
              <Button variant="default" onClick={onCancel}>
                Cancel
              </Button>
            )}
            {children}
          </Group>
        </Stack>
      </form>
    </Panel>
  );
}
