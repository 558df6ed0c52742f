import { NODE_LABELS, NODE_ROLES } from '../../log/log.ts';
import { type DisplayUnits, formatDuration } from '../../tank/display.ts';
import { type Comparison, type Errors, HORIZONS_H, type Score } from './compare.ts';

/** The columns after "Outlet side" and "Stored heat", top of the tank first. */
export const SENSOR_COLUMNS = NODE_ROLES.toReversed().flatMap((role) =>
  (['heating', 'rest'] as const).map((phase) => ({ role, phase, sensor: NODE_LABELS[role] })),
);

/** One model's row of the table, without its name. */
export function scoreCells({ outletK, storedKWh, bySensorK }: Score, { difference }: DisplayUnits): string[] {
  return [
    difference.format(outletK),
    storedKWh === null ? '–' : `${storedKWh.toFixed(2)} kWh`,
    ...SENSOR_COLUMNS.map(({ role, phase }) => difference.format(bySensorK[role][phase])),
  ];
}

export function describeScores({ scoredS, heldOut }: Comparison): string {
  const scored = formatDuration(scoredS);
  const basis = heldOut
    ? `the ${scored} held out.`
    : `${scored} of data. Only data that was held out of the fits is a fair test.`;
  return `Each model's own root mean square error, running free over ${basis}`;
}

export interface ScoreTable extends Pick<Comparison, 'scoredS' | 'heldOut'> {
  scores: (Pick<Score, 'id' | 'label' | 'verdict' | 'bySensorK' | keyof Errors> & {
    byHorizon: (Errors & { horizonH: number })[];
  })[];
}

/** A comparison as plain JSON, without the series that only a plot needs. */
export function scoreTable({ scoredS, heldOut, scores }: Comparison): ScoreTable {
  return {
    scoredS,
    heldOut,
    scores: scores.map(({ id, label, verdict, outletK, storedKWh, bySensorK, byHorizon }) => ({
      id,
      label,
      verdict,
      outletK,
      storedKWh,
      bySensorK,
      byHorizon: byHorizon.map((errors, index) => ({ horizonH: HORIZONS_H[index], ...errors })),
    })),
  };
}
