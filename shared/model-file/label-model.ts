import { labelEstimates } from '../identify/label.ts';
import type { FitRequest } from '../identify/result.ts';
import { type TankSpec, waterVolumeM3 } from '../tank/tank-spec.ts';
import { createModelFile, type ModelOrigin } from './create-model-file.ts';
import type { ModelFile } from './schema.ts';

/** A model of a typical tank with this label. It can be installed at once, and says that it was not measured. */
export function labelModelFile(tank: TankSpec, origin: Omit<ModelOrigin, 'tank'> = {}): ModelFile {
  const volumeM3 = waterVolumeM3(tank);
  const request: FitRequest = { method: 'label', logs: [], volumeM3, volumeFromLabel: tank.volumeIsLabel };
  return createModelFile(labelEstimates(volumeM3), request, { ...origin, tank });
}
