import { Button, Spoiler, Table, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { summariseFit } from '../../../shared/identify/summary.ts';
import { fittedAt, type JobFit } from '../../../shared/job/saved-fit.ts';
import { asJudged } from '../../../shared/model-file/as-judged.ts';
import { localTime } from '../../../shared/report/parts.ts';
import { useUnits } from '../../app/workspace.ts';
import { StatusBadge } from '../../components/badges.tsx';
import { Panel } from '../../components/screen.tsx';
import type { Fits } from '../fit/use-fits.ts';
import { describeSettings } from './fit-dialog.tsx';

const FIVE_ROWS_HIGH = 190;

function EarlierFit({ fit, fits }: { fit: JobFit; fits: Fits }): ReactNode {
  const { id, settings, model } = fit;
  const at = localTime(fittedAt(fit), 'system');
  return (
    <Table.Tr>
      <Table.Th scope="row">{settings.name}</Table.Th>
      <Table.Td style={{ whiteSpace: 'nowrap' }}>{at}</Table.Td>
      <Table.Td>
        <StatusBadge status={summariseFit(asJudged(model)).verdict} size="md" />
      </Table.Td>
      <Table.Td>
        <Text size="xs" c="dimmed">
          {describeSettings({ ...settings, logNames: model.data.logs.map(({ name }) => name) }, useUnits())}
        </Text>
      </Table.Td>
      <Table.Td ta="right">
        <Button
          variant="default"
          size="compact-xs"
          aria-label={`Bring back ${settings.name} of ${at}`}
          disabled={fits.fitting}
          onClick={() => void fits.change('restoreFit', id)}
        >
          Bring back
        </Button>
      </Table.Td>
    </Table.Tr>
  );
}

export function EarlierFits({ fits }: { fits: Fits }): ReactNode {
  const earlier = fits.list?.earlier ?? [];
  if (earlier.length === 0) return null;
  return (
    <Panel
      title="Earlier fits"
      intro="Replaced, removed or not taken into use. One that is brought back displaces no other."
    >
      <Spoiler maxHeight={FIVE_ROWS_HIGH} showLabel={`Show all ${earlier.length}`} hideLabel="Show fewer">
        <Table verticalSpacing={4}>
          <Table.Tbody>
            {earlier.map((fit) => (
              <EarlierFit key={fit.id} fit={fit} fits={fits} />
            ))}
          </Table.Tbody>
        </Table>
      </Spoiler>
    </Panel>
  );
}
