import type { Data } from 'plotly.js';
import type { DaySummary } from '../../../shared/control/daily-history.ts';
import type { DisplayUnits } from '../../../shared/tank/display.ts';
import { DAY_S } from '../../../shared/time.ts';
import { SERIES_COLORS } from '../../plots/colors.ts';
import type { FigureSpec } from '../../plots/figure.ts';

const [BLUE, RED, GREEN, , AMBER, GREY] = SERIES_COLORS;
const FEWEST_DAYS_WIDE = 14;
const DAY_MS = 1000 * DAY_S;

type Value = (day: DaySummary) => number | null;

function bars(name: string, days: DaySummary[], value: Value, color: string, hovertext?: string[]): Data {
  return { type: 'bar', name, x: days.map(({ date }) => date), y: days.map(value), marker: { color }, hovertext };
}

/** A few days take no more room each than a fortnight's would. */
function daysLayout(days: DaySummary[]): NonNullable<FigureSpec['layout']> {
  const [firstMs, lastMs] = [days[0], days[days.length - 1]].map(({ date }) => Date.parse(date));
  const fromMs = Math.min(firstMs, lastMs - (FEWEST_DAYS_WIDE - 1) * DAY_MS);
  const [from, to] = [fromMs - DAY_MS / 2, lastMs + DAY_MS / 2].map((ms) => new Date(ms).toISOString().slice(0, 16));
  return {
    margin: { l: 60, r: 60, t: 30, b: 24 },
    showlegend: true,
    xaxis: { type: 'date', tickformat: '%-d %b', range: [from, to] },
  };
}

export function energyFigure(days: DaySummary[]): FigureSpec {
  const dearKWh = ({ energyKWh, dearShare }: DaySummary): number => energyKWh * (dearShare ?? 0);
  const isPriced = days.some(({ dearShare }) => dearShare !== null);
  return {
    traces: [
      bars(isPriced ? 'In other hours' : 'Energy', days, (day) => day.energyKWh - dearKWh(day), BLUE),
      ...(isPriced ? [bars('In dear hours', days, dearKWh, AMBER)] : []),
    ],
    yTitle: 'Energy (kWh)',
    layout: { ...daysLayout(days), barmode: 'stack' },
  };
}

export function costFigure(all: DaySummary[], currency: string): FigureSpec {
  const days = all.filter((day) => day.currency === currency);
  return {
    traces: [
      bars('Cost', days, ({ cost }) => cost, GREEN),
      bars('With a thermostat (estimate)', days, ({ thermostatCost }) => thermostatCost, GREY),
    ],
    yTitle: `Cost (${currency})`,
    layout: { ...daysLayout(all), barmode: 'group' },
  };
}

export function waterFigure(days: DaySummary[], { litres }: DisplayUnits): FigureSpec {
  const shown = (volumeL: number | null): number | null => (volumeL === null ? null : litres.show(volumeL));
  const counts = days.map(({ coldDraws }) => `Cold draws: ${coldDraws ?? 'not known'}`);
  const cold = bars('Drawn cold', days, ({ coldL }) => shown(coldL), RED, counts);
  return {
    traces: [bars('Drawn hot', days, ({ usedL, coldL }) => shown(usedL && usedL - (coldL ?? 0)), BLUE), cold],
    yTitle: `Use (${litres.symbol})`,
    layout: { ...daysLayout(days), barmode: 'stack' },
  };
}
