import { scoreTank } from '../identify/refined/score-tank.ts';
import type { FitSettings } from '../identify/result.ts';
import { screenFor } from '../identify/screening/screen.ts';
import { durationS, type Log } from '../log/log.ts';
import { layeredOf } from '../model-file/layered-of.ts';
import type { ModelFile } from '../model-file/schema.ts';
import { sum } from '../numerics/basics.ts';
import { HOUR_S } from '../time.ts';
import type { Trial } from './record.ts';

const LEAST_SCORED_S = 12 * HOUR_S;

/** Runs both models free over the same readings. Null with too little to score. */
export function tryModels(candidate: ModelFile, active: ModelFile, logs: Log[]): Trial | null {
  const { volumeM3, volumeFromLabel, inletC } = candidate.settings;
  const settings: FitSettings = { method: 'refined', volumeM3, volumeFromLabel, inletC };
  const { stretches } = screenFor(settings, logs);
  const scoredS = sum(stretches.map(durationS));
  if (scoredS < LEAST_SCORED_S) return null;
  const [newK, activeK] = [candidate, active].map((model) => scoreTank(layeredOf(model), stretches, settings));
  return newK === null || activeK === null ? null : { newK, activeK, scoredS };
}
