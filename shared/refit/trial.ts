import { freeRunErrorK, scoringStepS, simulateLayers } from '../identify/free-run.ts';
import { withInflow } from '../identify/refined/replay.ts';
import { screenLogs } from '../identify/screening/screen.ts';
import { onGrid } from '../log/grid.ts';
import { durationS, type Log } from '../log/log.ts';
import { layeredOf } from '../model-file/layered-of.ts';
import type { ModelFile } from '../model-file/schema.ts';
import { sum } from '../numerics/basics.ts';
import { HOUR_S } from '../time.ts';
import type { Trial } from './record.ts';

const LEAST_SCORED_S = 6 * HOUR_S;

/**
 * Runs both models free over the same stretches. Unmetered draws are cut out, as nobody could predict them. A stretch
 * counts by its length, so that one poor guess at a layered start does not decide. Null with too little to score.
 */
export function tryModels(candidate: ModelFile, active: ModelFile, logs: Log[]): Trial | null {
  const { stretches } = screenLogs(logs, candidate.tank.volumeM3, { draws: 'metered' });
  const tanks = [candidate, active].map(layeredOf);
  const scores = stretches.flatMap((stretch) => {
    const [newK, activeK] = tanks.map((tank) =>
      freeRunErrorK([onGrid(withInflow(stretch, tank), scoringStepS({ method: 'refined' }))], (grid) =>
        simulateLayers(tank, grid),
      ),
    );
    return newK === null || activeK === null ? [] : [{ newK, activeK, scoredS: durationS(stretch) }];
  });
  const scoredS = sum(scores.map((score) => score.scoredS));
  if (scoredS < LEAST_SCORED_S) return null;
  const meanK = (key: 'newK' | 'activeK'): number => sum(scores.map((score) => score[key] * score.scoredS)) / scoredS;
  return { newK: meanK('newK'), activeK: meanK('activeK'), scoredS };
}
