import { SimpleGrid, Stack, Table, Text } from '@mantine/core';
import { type ReactNode, useMemo } from 'react';
import type { Interval } from '../../../shared/identify/result.ts';
import { ACCURACY_FACTS } from '../../../shared/procedure/plans.ts';
import type { Refit, TestStatus } from '../../../shared/procedure/test-runner.ts';
import { type DisplayUnit, formatDuration } from '../../../shared/tank/display.ts';
import { HOUR_S } from '../../../shared/time.ts';
import { useUnits } from '../../app/workspace.ts';
import { Panel } from '../../components/screen.tsx';
import { SERIES_COLORS } from '../../plots/colors.ts';
import type { FigureSpec } from '../../plots/figure.ts';
import { Plot } from '../../plots/plot.tsx';

function narrowingFigure(refits: Refit[], unit: DisplayUnit): FigureSpec {
  const x = refits.map(({ restS }) => restS / HOUR_S);
  const edge = {
    type: 'scatter',
    mode: 'lines+markers',
    x,
    line: { color: SERIES_COLORS[0], width: 1.5 },
    marker: { size: 4 },
  } as const;
  return {
    traces: [
      { ...edge, name: 'At least', y: refits.map(({ UA }) => unit.show(UA[0])) },
      {
        ...edge,
        name: 'At most',
        y: refits.map(({ UA }) => unit.show(UA[1])),
        fill: 'tonexty',
        fillcolor: 'rgba(43,143,214,0.18)',
      },
    ],
    xTitle: 'Hours of rest',
    yTitle: `Heat loss, ${unit.symbol}`,
    layout: { showlegend: false, yaxis: { rangemode: 'tozero' } },
  };
}

function outlook({ accuracy, accuracyInS, state }: TestStatus): string | undefined {
  const wanted = accuracy && ACCURACY_FACTS[accuracy].lossHalfWidth;
  if (!wanted || state !== 'running') return undefined;
  const aim = `±${Math.round(100 * wanted)}%`;
  return accuracyInS === null
    ? `${aim} is not in sight yet.`
    : `${aim} needs about ${formatDuration(accuracyInS)} more.`;
}

/** The 95% intervals of the fits made during the rest. */
export function AccuracyPanel({ status }: { status: TestStatus }): ReactNode {
  const { volume, conductance } = useUnits();
  // Each poll brings new objects; the plot is drawn again only for new numbers.
  const refitsJson = JSON.stringify(status.refits);
  const figure = useMemo(() => narrowingFigure(JSON.parse(refitsJson), conductance), [refitsJson, conductance]);
  const latest = status.refits.at(-1);
  if (!latest) return null;
  const row = (label: string, interval: Interval | null, unit: DisplayUnit): string[] => [
    label,
    interval ? `${unit.format(interval[0]).split(' ')[0]} to ${unit.format(interval[1])}` : 'not determined',
  ];
  return (
    <Panel title="What is known so far" intro="The tank is fitted again as it rests. These are 95% intervals.">
      <SimpleGrid cols={2}>
        <Stack gap="sm">
          <Table
            data={{
              body: [
                row('Upper zone', latest.V_u, volume),
                row('Middle zone', latest.V_m, volume),
                row('Heat loss', latest.UA, conductance),
              ],
            }}
          />
          <Text size="sm">
            The loss is known to ±{Math.round(100 * latest.lossHalfWidth)}%. {outlook(status)}
          </Text>
        </Stack>
        <Plot label="The heat loss's interval against the length of the rest" height={190} {...figure} />
      </SimpleGrid>
    </Panel>
  );
}
