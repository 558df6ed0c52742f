import type { Data } from 'plotly.js';
import { nodeColumn, type SampleTable, tankColumn } from '../../../shared/job/samples.ts';
import type { TestStatus } from '../../../shared/procedure/test-runner.ts';
import { isHeatingPhase, type Phase } from '../../../shared/procedure/vocabulary.ts';
import type { DisplayUnit, DisplayUnits } from '../../../shared/tank/display.ts';
import { HOUR_S } from '../../../shared/time.ts';
import { ELEMENT_COLORS, SENSOR_COLORS } from '../../plots/colors.ts';
import type { FigureSpec, PlotSpan } from '../../plots/figure.ts';

const HOURS_FROM_S = 3 * HOUR_S;
/** An idle tank's noise should look as small as it is. */
const SMALLEST_TEMPERATURE_SPAN_K = 4;

const SPAN_LABELS: Record<Phase, string> = {
  'start-check': '',
  baseline: 'Idle',
  'heat-upper': 'Upper',
  'heat-lower': 'Lower',
  'heat-both': 'Both',
  heat: 'Heat',
  rest: 'Rest',
};

function spanKind(phase: Phase): PlotSpan['kind'] {
  if (isHeatingPhase(phase)) return 'heating';
  return phase === 'rest' ? 'rest' : 'idle';
}

/** The latest test's temperatures and power, with its steps shaded. */
export function liveFigure(table: SampleTable, steps: TestStatus['steps'], units: DisplayUnits): FigureSpec {
  const firstS = steps.find(({ startS }) => startS !== null)?.startS ?? 0;
  const rows = table.rows.filter(([timeS]) => (timeS ?? 0) >= firstS);
  const lastS = rows.at(-1)?.[0] ?? firstS;
  const inHours = lastS - firstS > HOURS_FROM_S;
  const toX = (timeS: number): number => (timeS - firstS) / (inHours ? HOUR_S : 60);
  const x = Float64Array.from(rows, ([timeS]) => toX(timeS ?? 0));
  const line = (column: string, unit: DisplayUnit, style: Partial<Data>): Data[] => {
    const index = table.columns.indexOf(column);
    if (index < 0) return [];
    const y = Float64Array.from(rows, (row) => unit.show(row[index] ?? Number.NaN));
    return [{ type: 'scatter', mode: 'lines', x, y, ...style } as Data];
  };
  const node = (role: 'lower' | 'middle' | 'upper', name: string): Data[] =>
    line(nodeColumn(role), units.temperature, { name, line: { color: SENSOR_COLORS[role], width: 2.5 } });
  const power = (element: 'lower' | 'upper'): Data[] =>
    line(`P_${element}_W`, units.power, {
      name: `Power, ${element}`,
      yaxis: 'y2',
      line: { color: ELEMENT_COLORS[element], width: 1.5, shape: 'hv', dash: 'dot' },
    });
  const further = table.columns.flatMap((_, index) =>
    line(tankColumn(index), units.temperature, {
      name: 'Other sensors',
      legendgroup: 'further',
      showlegend: index === 0,
      hoverinfo: 'skip',
      line: { color: SENSOR_COLORS.tank, width: 1 },
    }),
  );
  const startC = rows.at(0)?.[1] ?? 20;
  return {
    traces: [
      ...further,
      ...node('upper', 'Upper'),
      ...node('middle', 'Middle'),
      ...node('lower', 'Lower'),
      ...power('upper'),
      ...power('lower'),
    ],
    xTitle: inHours ? 'Hours' : 'Minutes',
    yTitle: units.temperature.symbol,
    y2Title: units.power.symbol,
    spans: steps.flatMap(({ phase, startS, endS }) =>
      startS === null || startS > lastS
        ? []
        : [
            {
              from: toX(startS),
              to: toX(Math.min(endS ?? lastS, lastS)),
              kind: spanKind(phase),
              label: SPAN_LABELS[phase],
            },
          ],
    ),
    layout: {
      legend: { orientation: 'h', x: 0, y: 1.01, yanchor: 'bottom', traceorder: 'normal' },
      yaxis: {
        autorangeoptions: { include: [startC - 1, startC + SMALLEST_TEMPERATURE_SPAN_K].map(units.temperature.show) },
      },
    },
  };
}
