import type { ModelFile } from '../../../shared/model-file/schema.ts';
import type { Rig } from '../../../shared/procedure/plans.ts';
import { controllerLogs } from '../../../shared/refit/controller-logs.ts';
import { fitInService, type ServiceFit } from '../../../shared/refit/fit-in-service.ts';
import { type Condition, meteredPowersW } from '../../../shared/refit/lasting-change.ts';
import type { Trial } from '../../../shared/refit/record.ts';
import { tryModels } from '../../../shared/refit/trial.ts';
import { readLoggedSamples } from '../storage/logged-samples.ts';

// The workers' part. They read the log themselves, so that the thread that renews the leases only waits.

export interface LogSpan {
  dataFolder: string;
  rig: Rig;
  fromS: number;
  untilS: number;
}

export type LogFit = ServiceFit & Pick<Condition, 'powerW'>;

/** `active` speaks for what the span cannot determine. */
export async function fitControllerLog(span: LogSpan & { active: ModelFile | null }): Promise<LogFit> {
  const { dataFolder, rig, untilS, active } = span;
  const logs = controllerLogs(await readLoggedSamples(dataFolder, rig.heater, span), rig);
  return { ...fitInService(logs, rig, untilS, active), powerW: rig.heater.modulating ? {} : meteredPowersW(logs) };
}

export async function tryOnControllerLog(
  span: LogSpan & { candidate: ModelFile; active: ModelFile },
): Promise<Trial | null> {
  const { dataFolder, rig, candidate, active } = span;
  return tryModels(candidate, active, controllerLogs(await readLoggedSamples(dataFolder, rig.heater, span), rig));
}
