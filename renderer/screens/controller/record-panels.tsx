import { Button, Group, ScrollArea, Table, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import type {
  ControllerEvent,
  ControllerStatus,
  ModelHistory,
  ModelSummary,
} from '../../../shared/api/controller-views.ts';
import { MODEL_NAMES } from '../../../shared/model-file/schema.ts';
import { textInUnits } from '../../../shared/tank/text-in-units.ts';
import { capitalised } from '../../../shared/text.ts';
import { useJob, useUnits, useWorkspace } from '../../app/workspace.ts';
import { SimulatedBadge, type Status, StatusIcon } from '../../components/badges.tsx';
import { HelpLink } from '../../components/help-link.tsx';
import { Panel } from '../../components/screen.tsx';
import { useQuery } from '../../hooks/use-query.ts';

export const formatMoment = (atS: number, timeZone: string): string =>
  new Date(atS * 1000).toLocaleString([], { timeZone, dateStyle: 'medium', timeStyle: 'short' });

const DRIFT_NOTES: Record<ControllerStatus['drift']['status'], [Status, string]> = {
  'no-model': ['info', 'Push a model, and the controller plans around prices.'],
  watching: ['info', 'It is watching for drift, and has seen too little to judge yet.'],
  matches: ['pass', 'The tank still behaves as the model says.'],
  drifted: ['warn', 'The tank has drifted from what is expected.'],
};

const METHOD_NAMES: Record<string, string> = { refined: 'Refined', ols: 'Published' };

/** A model file bears its job's name, which all of that job's models share. The fit and its time tell them apart. */
function modelTitle(model: ModelSummary | null, fitNames: Record<string, string>, timeZone: string): string {
  if (!model) return 'No model';
  const { id, name, method, createdAt } = model;
  const fit = fitNames[id] ?? METHOD_NAMES[method] ?? capitalised(method);
  const made = createdAt === null ? '' : `, made ${formatMoment(Date.parse(createdAt) / 1000, timeZone)}`;
  return `${fit}${made} (${name}, ${id})`;
}

interface TimelineProps {
  label: string;
  /** Oldest first. */
  entries: { atS: number; text: string }[];
  timeZone: string;
  height: number;
}

function Timeline({ label, entries, timeZone, height }: TimelineProps): ReactNode {
  const rows = entries.map(({ atS, text }, position) => (
    // biome-ignore lint/suspicious/noArrayIndexKey: entries hold no state, and two may be alike
    <Table.Tr key={position}>
      <Table.Td w={180} c="dimmed" valign="top">
        {formatMoment(atS, timeZone)}
      </Table.Td>
      <Table.Td style={{ overflowWrap: 'anywhere' }}>{text}</Table.Td>
    </Table.Tr>
  ));
  return (
    <ScrollArea.Autosize mah={height} type="auto" viewportProps={{ tabIndex: 0, role: 'group', 'aria-label': label }}>
      <Table verticalSpacing={3} horizontalSpacing={0}>
        <Table.Tbody>{rows.toReversed()}</Table.Tbody>
      </Table>
    </ScrollArea.Autosize>
  );
}

export function ModelPanel({ status, history }: { status: ControllerStatus; history: ModelHistory }): ReactNode {
  const { show } = useWorkspace();
  const { active, changes } = history;
  const fitNames = useQuery('fitNamesByModel', { folder: useJob().folder }).data ?? {};
  const nameOf = (model: ModelSummary | null): string => modelTitle(model, fitNames, status.timeZone);
  const [look, note] = DRIFT_NOTES[status.drift.status];
  const entries = changes.map(({ atS, action, model, byRefit }) => ({
    atS,
    text: `${action === 'undo' ? 'Undone, back to' : byRefit ? 'Fitted by the controller' : 'Pushed'}: ${nameOf(model)}`,
  }));
  return (
    <Panel
      title="Active model"
      actions={
        <Button size="xs" variant="default" onClick={() => show('install')}>
          Push or undo
        </Button>
      }
    >
      <Group gap="xs">
        <Text fw={600} style={{ overflowWrap: 'anywhere' }}>
          {nameOf(active)}
        </Text>
        {active?.simulated && <SimulatedBadge />}
      </Group>
      {active && (
        <Text size="sm">
          The {active.holds.map((key) => MODEL_NAMES[key]).join(' and ')}{' '}
          {active.method === 'label'
            ? 'model of a typical tank: from the label, not measured.'
            : `fit, by the ${active.method} method.`}
        </Text>
      )}
      <Group gap="xs" wrap="nowrap">
        <StatusIcon status={look} size={18} />
        <Text size="sm">
          {note} {status.drift.status === 'drifted' && <HelpLink code="drift" />}
        </Text>
      </Group>
      {changes.length > 0 && (
        <Timeline label="Model history" entries={entries} timeZone={status.timeZone} height={120} />
      )}
    </Panel>
  );
}

export function CostPanel({ status: { cost, timeZone } }: { status: ControllerStatus }): ReactNode {
  const { currency, powerAssumed, today, last30Days, total, sinceS } = cost;
  const since =
    sinceS === null
      ? 'In all'
      : `Since ${new Date(sinceS * 1000).toLocaleDateString([], { timeZone, dateStyle: 'medium' })}`;
  return (
    <Panel title="Cost so far">
      <Table horizontalSpacing={0} style={{ fontVariantNumeric: 'tabular-nums' }}>
        <Table.Tbody>
          {Object.entries({ Today: today, 'Last 30 days': last30Days, [since]: total }).map(([period, usage]) => (
            <Table.Tr key={period}>
              <Table.Th scope="row" fw={400}>
                {period}
              </Table.Th>
              <Table.Td ta="right">{usage.energyKWh.toFixed(1)} kWh</Table.Td>
              {currency && (
                <Table.Td ta="right" fw={600}>
                  {currency} {usage.cost.toFixed(2)}
                </Table.Td>
              )}
            </Table.Tr>
          ))}
        </Table.Tbody>
      </Table>
      {!currency && (
        <Text size="sm" c="dimmed">
          There is no tariff yet, so only energy is counted. Enter one under Settings and tariff.
        </Text>
      )}
      {powerAssumed && (
        <Text size="sm" c="dimmed">
          There is no meter: these assume the elements' rating while they are switched on.
        </Text>
      )}
    </Panel>
  );
}

export function EventsPanel({ events, timeZone }: { events: ControllerEvent[]; timeZone: string }): ReactNode {
  const units = useUnits();
  const entries = events.map(({ atS, message }) => ({ atS, text: textInUnits(message, units) }));
  return (
    <Panel title="Events">
      <Timeline label="Latest events" entries={entries} timeZone={timeZone} height={200} />
    </Panel>
  );
}
