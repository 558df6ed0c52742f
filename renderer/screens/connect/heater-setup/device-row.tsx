import { Box, Button, Group, Loader, Stack, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { LINK_LABELS, linkAddress } from '../../../../shared/heater/link.ts';
import type { DeviceSighting } from '../../../../shared/heater/sighting.ts';
import { SimulatedBadge, StatusBadge } from '../../../components/badges.tsx';
import { FailureAlert } from '../../../components/failure-alert.tsx';
import { Note } from './note.tsx';
import type { DraftDevice } from './setup-draft.ts';

interface DeviceRowProps {
  device: DraftDevice;
  number: number;
  sighting?: DeviceSighting;
  onChange(): void;
  onRetry(): void;
  onRemove(): void;
}

export function DeviceRow({
  device: { link },
  number,
  sighting,
  onChange,
  onRetry,
  onRemove,
}: DeviceRowProps): ReactNode {
  const { discovery, failure } = sighting ?? {};
  const name = discovery?.name ?? LINK_LABELS[link.kind];
  const details = [LINK_LABELS[link.kind], linkAddress(link)].filter((detail) => !name.includes(detail));
  const count = discovery?.channels.length ?? 0;
  return (
    <Stack gap="xs" role="group" aria-label={`Device ${number}`}>
      <Group wrap="nowrap" gap="xs">
        <Box flex={1} miw={0}>
          <Text truncate>
            <b>
              {number}. {name}
            </b>{' '}
            <Text span size="sm" c="dimmed">
              {details.join(', ')}
            </Text>
          </Text>
        </Box>
        {!sighting && (
          <Group gap={6} role="status">
            <Loader size="xs" aria-hidden />
            <Text size="sm">Looking…</Text>
          </Group>
        )}
        {discovery?.simulated && <SimulatedBadge />}
        {discovery && (
          <StatusBadge status={count > 0 ? 'pass' : 'warn'}>
            {count === 1 ? '1 channel' : `${count} channels`}
          </StatusBadge>
        )}
        <Button variant="default" size="xs" onClick={onChange}>
          Change
        </Button>
        <Button variant="default" size="xs" onClick={onRemove}>
          Remove
        </Button>
      </Group>
      <FailureAlert failure={failure} onRetry={onRetry} />
      {discovery?.warnings.map((warning, index) => (
        <Note key={warning} status="warn" text={warning} code={discovery.warningCodes[index]} />
      ))}
    </Stack>
  );
}
