import { forecastRest } from '../identify/refined/rest-forecast.ts';
import { screenLogs } from '../identify/screening/screen.ts';
import type { Log } from '../log/log.ts';
import { type TankSpec, waterVolumeM3 } from '../tank/tank-spec.ts';
import { ACCURACY_FACTS } from './plans.ts';
import type { Refit } from './test-runner.ts';
import type { Accuracy } from './vocabulary.ts';

export interface RefitRequest {
  logs: Log[];
  tank: TankSpec;
  accuracy: Accuracy;
  /** The undisturbed rest that the logs hold. */
  restS: number;
}

export interface RefitOutcome {
  refit: Refit;
  /** 0 once the accuracy is reached; null where it is out of reach, or none was chosen. */
  moreRestS: number | null;
}

/** Fits the test so far, screened as the final fit will be. Null where nothing can be fitted yet. */
export function refitTest({ logs, tank, accuracy, restS }: RefitRequest): RefitOutcome | null {
  const volumeM3 = waterVolumeM3(tank);
  const { stretches } = screenLogs(logs, volumeM3);
  if (stretches.length === 0) return null;
  const settings = { method: 'refined', volumeM3, volumeFromLabel: tank.volumeIsLabel } as const;
  const { fit, moreRestS } = forecastRest(stretches, settings, ACCURACY_FACTS[accuracy].lossHalfWidth ?? 0);
  const { V_m = null, V_u = null } = fit.threeNode?.intervals ?? {};
  return { refit: { restS, V_m, V_u, UA: fit.loss.interval, lossHalfWidth: fit.loss.halfWidth }, moreRestS };
}
