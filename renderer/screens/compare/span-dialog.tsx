import { Button, Group, Modal, NativeSelect, NumberInput, SegmentedControl, Stack, TextInput } from '@mantine/core';
import { type FormEvent, type ReactNode, useState } from 'react';
import type { LogPlace } from '../../../shared/identify/view/timeline.ts';
import type { JobExclusion } from '../../../shared/job/job.ts';
import { HOUR_S } from '../../../shared/time.ts';

export type SpanUse = 'exclusions' | 'heldOut';

interface SpanDialogProps {
  places: LogPlace[];
  onAdd(use: SpanUse, span: JobExclusion): void;
  onClose(): void;
}

/** What dragging on the plot does, by keyboard and to the minute. */
export function SpanDialog({ places, onAdd, onClose }: SpanDialogProps): ReactNode {
  const [use, setUse] = useState<SpanUse>('heldOut');
  const [logName, setLogName] = useState(places[places.length - 1].name);
  const [fromH, setFromH] = useState<string | number>('');
  const [toH, setToH] = useState<string | number>('');
  const [reason, setReason] = useState('');
  const [problem, setProblem] = useState<string>();
  const place = places.find(({ name }) => name === logName) ?? places[0];
  const lastsH = ((place.endS - place.startS) / HOUR_S).toFixed(2);

  const submit = (event: FormEvent): void => {
    event.preventDefault();
    const startS = place.startS + HOUR_S * Number(fromH);
    const endS = toH === '' ? place.endS : Math.min(place.endS, place.startS + HOUR_S * Number(toH));
    if (startS < endS) onAdd(use, { logName, startS, endS, reason: reason.trim() || 'Entered by hand' });
    else setProblem(`The start must come before the end, within the log's ${lastsH} hours.`);
  };
  return (
    <Modal opened onClose={onClose} title="Set a span aside">
      <form onSubmit={submit}>
        <Stack>
          <SegmentedControl
            aria-label="What to do with the span"
            value={use}
            onChange={setUse}
            data={[
              { value: 'heldOut', label: 'Hold out for scoring' },
              { value: 'exclusions', label: 'Exclude' },
            ]}
          />
          <NativeSelect
            label="Log"
            data={places.map(({ name }) => name)}
            value={logName}
            onChange={(event) => setLogName(event.currentTarget.value)}
          />
          <Group grow align="flex-start">
            <NumberInput
              label="From (hours into the log)"
              placeholder="The start"
              allowNegative={false}
              value={fromH}
              onChange={setFromH}
              error={problem}
            />
            <NumberInput
              label="To (hours into the log)"
              placeholder={`The end, ${lastsH}`}
              allowNegative={false}
              value={toH}
              onChange={setToH}
            />
          </Group>
          {use === 'exclusions' && (
            <TextInput
              label="Reason"
              maxLength={500}
              value={reason}
              onChange={(event) => setReason(event.currentTarget.value)}
            />
          )}
          <Group justify="flex-end">
            <Button type="submit">Set aside</Button>
          </Group>
        </Stack>
      </form>
    </Modal>
  );
}
