import { byId, fill, make } from './dom.ts';

export interface Bar {
  value: number;
  marked: boolean;
  tick: string;
}

/** Bars stand on zero, or on the lowest value where that is negative. */
export function drawBars(id: 'plan' | 'day', bars: Bar[], tickEvery: number, description: string): void {
  const values = bars.map(({ value }) => value);
  const [lowest, highest] = [Math.min(0, ...values), Math.max(0, ...values)];
  const columns = bars.map(({ value, marked }) => {
    const column = make('div', marked ? 'marked' : '');
    column.style.height = `${Math.round((100 * (value - lowest)) / (highest - lowest || 1))}%`;
    return column;
  });
  // A label is wider than its bar, so none starts too near the end.
  const hasTick = (at: number): boolean => at % tickEvery === 0 && (at === 0 || at + tickEvery / 2 < bars.length);
  fill(`${id}-bars`, columns);
  fill(
    `${id}-ticks`,
    bars.map(({ tick }, at) => make('span', '', hasTick(at) ? tick : '')),
  );
  byId(`${id}-bars`).ariaLabel = description;
}
