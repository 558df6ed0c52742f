import type { Job } from '../../shared/job/job.ts';
import { nodeColumn, tankColumn } from '../../shared/job/samples.ts';
import { PAPER_TANK } from '../../shared/tank/paper-tank.ts';
import type { StartTemperatures } from '../../shared/tank/plant.ts';
import { readSamples } from '../jobs/samples-file.ts';

/** How long the practice tank pretends that the program was away. */
const ABSENCE_MS = 60_000;

/**
 * The practice tank lives only as long as its program. To go on with an unfinished test it is built again from
 * the last sample, with its clock, which may have run ahead of real time, just past that sample.
 */
export async function practiceAsLeft(
  folder: string,
  { recording, test }: Job,
): Promise<{ nowMs: number; startC?: StartTemperatures }> {
  if (!recording) return { nowMs: Date.now() };
  const { columns, rows } = await readSamples(folder);
  const nowMs = recording.originEpochMs + 1000 * (rows.at(-1)?.[0] ?? 0) + ABSENCE_MS;
  const last = rows.findLast((row) => row[1] !== null);
  if (!last || test?.outcome !== 'unfinished') return { nowMs: Math.max(nowMs, Date.now()) };
  let further = 0;
  const probes = PAPER_TANK.sensors.flatMap(({ role, heightFraction }) => {
    const readingC = last[columns.indexOf(role === 'tank' ? tankColumn(further++) : nodeColumn(role))];
    return typeof readingC === 'number' ? [{ heightFraction, readingC }] : [];
  });
  const nearestC = (height: number): number =>
    probes.reduce((best, probe) =>
      Math.abs(probe.heightFraction - height) < Math.abs(best.heightFraction - height) ? probe : best,
    ).readingC;
  return { nowMs, startC: nearestC };
}
