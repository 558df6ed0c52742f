import * as z from 'zod';
import { compareFits } from '../identify/compare/compare.ts';
import { scoreTable } from '../identify/compare/score-table.ts';
import { identify } from '../identify/identify.ts';
import { FIT_METHODS, type FitRequest } from '../identify/result.ts';
import { createModelFile } from '../model-file/create-model-file.ts';
import { EXPORT_FORMATS, exportModel as exportModelFile } from '../model-file/export/export-model.ts';
import { judgeModelFile } from '../model-file/gate.ts';
import { labelModelFile } from '../model-file/label-model.ts';
import { tankSpecSchema } from '../tank/tank-spec.ts';
import { WATER_PER_LABEL_VOLUME } from '../tank/water.ts';
import { blaming, checked, checkedModel, logDataSchema } from './checks.ts';
import type { CompareOptions, ComparisonRow, Export, ExportOptions, Fit, FitOptions, Model, Tank } from './types.ts';

const fitSchema = z.strictObject({
  data: logDataSchema,
  heldOut: logDataSchema.optional(),
  volumeL: tankSpecSchema.shape.volumeL,
  volumeIsLabel: z.boolean().default(false),
  method: z.enum(FIT_METHODS).default('refined'),
  inletC: tankSpecSchema.shape.inletC,
  name: z.string().max(200).optional(),
});

/** Fits one tank. A model that the data cannot determine is null in the result, with the reason among its findings. */
export function fit(options: FitOptions): Fit {
  const { volumeL, volumeIsLabel, method, inletC, name } = checked(fitSchema, options);
  const request: FitRequest = {
    logs: options.data.logs,
    importFindings: options.data.findings,
    validationLogs: options.heldOut?.logs,
    volumeM3: (volumeL / 1000) * (volumeIsLabel ? WATER_PER_LABEL_VOLUME : 1),
    volumeFromLabel: volumeIsLabel,
    method,
    inletC,
  };
  return blaming('data', () => {
    const result = identify(request);
    const model = createModelFile(result, request, { name });
    return { result, model, deployable: judgeModelFile(model).deployable };
  });
}

/** A typical tank with this label. It can be run at once, and is marked as not measured. */
export const labelModel = (tank: Tank): Model => labelModelFile(checked(tankSpecSchema, tank, 'tank'));

const compareSchema = z.strictObject({ models: z.array(z.unknown()).min(1).max(20), data: logDataSchema });

/** Scores the models' node models, and simple baselines, on the same data. An id starts with its model's index. */
export function compare(options: CompareOptions): ComparisonRow[] {
  const fits = checked(compareSchema, options).models.map((value, index) => {
    const model = checkedModel(value, `models.${index}`);
    return { id: `${index}`, name: model.name, model };
  });
  const { logs } = options.data;
  const { volumeM3 } = fits[0].model.settings;
  return blaming('data', () => scoreTable(compareFits({ fits, logs, heldOutLogs: logs, volumeM3 })).scores);
}

const exportSchema = z.strictObject({
  model: z.unknown(),
  format: z.enum(EXPORT_FORMATS),
  nodes: z.literal([1, 3]).optional(),
  diagnostic: z.boolean().optional(),
});

export function exportModel(options: ExportOptions): Export {
  const { model, format, nodes, diagnostic } = checked(exportSchema, options);
  const file = checkedModel(model);
  const chosen = nodes && (nodes === 1 ? 'oneNode' : 'threeNode');
  const { fileName, text, caveats } = blaming('model', () =>
    exportModelFile(file, { format, model: chosen, diagnostic }),
  );
  return { fileName, text, caveats };
}
