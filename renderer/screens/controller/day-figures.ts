import type { Data } from 'plotly.js';
import type { Day } from '../../../shared/api/controller-views.ts';
import { localTime } from '../../../shared/control/local-time.ts';
import { NODE_LABELS, NODE_ROLES } from '../../../shared/log/log.ts';
import type { DisplayUnit, DisplayUnits } from '../../../shared/tank/display.ts';
import { HOUR_S } from '../../../shared/time.ts';
import { SENSOR_COLORS, SERIES_COLORS } from '../../plots/colors.ts';
import type { FigureSpec } from '../../plots/figure.ts';

const TICK_EVERY_H = 3;
const LONGEST_VIEW_H = 44;

const hoursOf = ({ startS }: Day, timesS: number[]): number[] => timesS.map((timeS) => (timeS - startS) / HOUR_S);

const shown = (unit: DisplayUnit, values: (number | null)[]): (number | null)[] =>
  values.map((value) => (value === null ? null : unit.show(value)));

/** The axis counts hours since midnight, and is labelled by the wall clock, which differs on the day of a clock change. */
function dayLayout(day: Day): NonNullable<FigureSpec['layout']> {
  const [nowH, planEndH] = hoursOf(day, [day.nowS, day.plan?.timeS.at(-1) ?? day.startS]);
  const tickvals = Array.from({ length: LONGEST_VIEW_H / TICK_EVERY_H + 1 }, (_, tick) => tick * TICK_EVERY_H);
  const ticktext = tickvals.map((hours) => {
    const { secondOfDay } = localTime(day.startS + hours * HOUR_S, day.timeZone);
    return new Date(secondOfDay * 1000).toISOString().slice(11, 16);
  });
  const line = { color: SENSOR_COLORS.tank, width: 1, dash: 'dot' } as const;
  return {
    margin: { l: 60, r: 60, t: 30, b: 24 },
    xaxis: { tickvals, ticktext, range: [0, Math.max(24, planEndH)] },
    shapes: [{ type: 'line', x0: nowH, x1: nowH, y0: 0, y1: 1, yref: 'paper', line }],
  };
}

export function powerFigure(day: Day, { power }: DisplayUnits): FigureSpec {
  const { measured, plan, prices, currency } = day;
  const steps = (name: string, timesS: number[], powerW: (number | null)[], color: string): Data => ({
    name,
    x: hoursOf(day, timesS),
    y: shown(power, powerW),
    mode: 'lines',
    fill: name === 'Used' ? 'tozeroy' : 'none',
    line: { shape: 'hv', width: name === 'Used' ? 1 : 2, color },
  });
  const price: Data = {
    name: 'Price',
    x: hoursOf(day, prices.timeS),
    y: prices.pricePerKWh,
    yaxis: 'y2',
    mode: 'lines',
    line: { shape: 'hv', dash: 'dash', width: 1.5, color: SERIES_COLORS[3] },
  };
  return {
    traces: [
      steps(
        'Used',
        measured.timeS,
        measured.powerW.map((powerW) => powerW ?? 0),
        SERIES_COLORS[0],
      ),
      ...(plan ? [steps('Planned', plan.timeS, plan.powerW, SERIES_COLORS[2])] : []),
      ...(currency ? [price] : []),
    ],
    yTitle: `Power (${power.symbol})`,
    y2Title: currency ? `${currency} per kWh` : undefined,
    layout: { ...dayLayout(day), showlegend: true, yaxis: { rangemode: 'nonnegative' } },
  };
}

export function temperatureFigure(day: Day, { temperature }: DisplayUnits): FigureSpec {
  const { measured, plan } = day;
  const traces = NODE_ROLES.toReversed().map(
    (role): Data => ({
      name: NODE_LABELS[role],
      x: hoursOf(day, measured.timeS),
      y: shown(temperature, measured[`${role}C`]),
      mode: 'lines',
      line: { color: SENSOR_COLORS[role], width: 1.5 },
    }),
  );
  if (plan) {
    const line = { color: SENSOR_COLORS.upper, dash: 'dot', width: 2 } as const;
    traces.push({
      name: 'Planned outlet',
      x: hoursOf(day, plan.timeS),
      y: shown(temperature, plan.outletC),
      mode: 'lines',
      line,
    });
  }
  return { traces, yTitle: `Water (${temperature.symbol})`, layout: dayLayout(day) };
}
