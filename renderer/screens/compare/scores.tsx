import { Checkbox, Group, SimpleGrid, Table, Text } from '@mantine/core';
import { type ReactNode, useMemo, useState } from 'react';
import type { Comparison, Score } from '../../../shared/identify/compare/compare.ts';
import { describeScores, SENSOR_COLUMNS, scoreCells } from '../../../shared/identify/compare/score-table.ts';
import type { LogPlace } from '../../../shared/identify/view/timeline.ts';
import { useUnits } from '../../app/workspace.ts';
import { StatusIcon } from '../../components/badges.tsx';
import { Panel } from '../../components/screen.tsx';
import type { Zoom } from '../../plots/figure.ts';
import { Plot } from '../../plots/plot.tsx';
import {
  autocorrelationFigure,
  colorAt,
  horizonFigure,
  outletFigure,
  residualsAgainstPower,
  residualsOverTime,
} from './figures.ts';

interface ScoreTableProps {
  scores: Score[];
  hidden: string[];
  onHide(hidden: string[]): void;
}

function ScoreTable({ scores, hidden, onHide }: ScoreTableProps): ReactNode {
  const units = useUnits();
  return (
    <Table.ScrollContainer minWidth={0} type="native" tabIndex={0}>
      <Table verticalSpacing={4} horizontalSpacing={6} tabularNums>
        <Table.Thead>
          <Table.Tr>
            <Table.Th rowSpan={2}>Model (ticked ones are plotted)</Table.Th>
            <Table.Th rowSpan={2} ta="right">
              Outlet side
            </Table.Th>
            <Table.Th rowSpan={2} ta="right">
              Stored heat
            </Table.Th>
            {[...new Set(SENSOR_COLUMNS.map(({ sensor }) => sensor))].map((sensor) => (
              <Table.Th key={sensor} colSpan={2} ta="right">
                {sensor} sensor
              </Table.Th>
            ))}
          </Table.Tr>
          <Table.Tr>
            {SENSOR_COLUMNS.map(({ role, phase }) => (
              <Table.Th key={role + phase} ta="right" fw={400}>
                {phase}
              </Table.Th>
            ))}
          </Table.Tr>
        </Table.Thead>
        <Table.Tbody style={{ whiteSpace: 'nowrap' }}>
          {scores.map(({ id, label, verdict }, place) => (
            <Table.Tr key={id}>
              <Table.Th scope="row" fw={400} style={{ whiteSpace: 'normal' }}>
                <Group gap="xs" wrap="nowrap">
                  <Checkbox
                    label={label}
                    color={colorAt(place)}
                    checked={!hidden.includes(id)}
                    onChange={() =>
                      onHide(hidden.includes(id) ? hidden.filter((other) => other !== id) : [...hidden, id])
                    }
                  />
                  {verdict && <StatusIcon status={verdict} size={16} />}
                </Group>
              </Table.Th>
              {scoreCells(scores[place], units).map((cell, column) => (
                // biome-ignore lint/suspicious/noArrayIndexKey: the columns are fixed
                <Table.Td key={column} ta="right" fw={column < 2 ? 600 : undefined}>
                  {cell}
                </Table.Td>
              ))}
            </Table.Tr>
          ))}
        </Table.Tbody>
      </Table>
    </Table.ScrollContainer>
  );
}

interface ScoresProps {
  comparison: Comparison;
  places: LogPlace[];
  zoom: Zoom;
  /** A stale fit may have been fitted to what is now held out. */
  someAreStale: boolean;
}

export function Scores({ comparison, places, zoom, someAreStale }: ScoresProps): ReactNode {
  const units = useUnits();
  const [hidden, setHidden] = useState<string[]>([]);
  const figures = useMemo(() => {
    const shown = comparison.scores
      .map((score, place) => ({ ...score, place }))
      .filter(({ id }) => !hidden.includes(id));
    return {
      outlet: outletFigure(comparison, shown, places, units),
      overTime: residualsOverTime(shown, places, units),
      outletAhead: horizonFigure(shown, 'outletK', units),
      storedAhead: horizonFigure(shown, 'storedKWh', units),
      againstPower: residualsAgainstPower(shown, units),
      autocorrelation: autocorrelationFigure(shown),
    };
  }, [comparison, hidden, places, units]);
  const doubt = comparison.heldOut && someAreStale ? ' A stale fit may have seen that data: fit it again.' : '';
  return (
    <Panel title="Scores" intro={describeScores(comparison) + doubt}>
      <ScoreTable scores={comparison.scores} hidden={hidden} onHide={setHidden} />
      <Text size="xs" c="dimmed">
        A small error does not make a model fit for control: the published regression follows a probe closely by giving
        the tank losses that it does not have. Go by the verdict first.
      </Text>
      <Plot label="Outlet-side temperature of each model" {...figures.outlet} zoom={zoom} height={300} />
      <Plot label="Residuals against time" {...figures.overTime} zoom={zoom} height={200} />
      <SimpleGrid cols={2}>
        <Plot label="Outlet-side error against horizon" {...figures.outletAhead} height={260} />
        <Plot label="Stored heat error against horizon" {...figures.storedAhead} height={260} />
        <Plot label="Residuals against power" {...figures.againstPower} height={260} />
        <Plot label="Autocorrelation of the residuals" {...figures.autocorrelation} height={260} />
      </SimpleGrid>
    </Panel>
  );
}
