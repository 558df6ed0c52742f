import { csvText } from '../../csv.ts';
import { fixedParameters } from '../../identify/fixed.ts';
import { judgeModelFile } from '../gate.ts';
import { parameterValues } from '../parameter-values.ts';
import { MODEL_KEYS, MODEL_NAMES, MODEL_UNITS } from '../schema.ts';
import type { Exporter, Subject } from './subject.ts';
import { jsonText } from './text.ts';

const HEADER = 'parameter,value,unit,low_95,high_95,model,method,verdict,deployable,simulated,tank'.split(',');

function writeCsv({ file, name }: Subject): string {
  const gate = judgeModelFile(file);
  const fixed: string[] = fixedParameters(file.settings);
  const rows = MODEL_KEYS.flatMap((key) => {
    const about = [MODEL_NAMES[key], file.method, file[key]?.verdict, gate[key].usable, file.simulated, name];
    return parameterValues(file, key).map((row) => [
      row.name,
      row.value,
      MODEL_UNITS[row.quantity],
      ...(fixed.includes(row.name) ? [null, null] : row.interval),
      ...about,
    ]);
  });
  return csvText([HEADER, ...rows]);
}

export const csvExporter: Exporter = {
  title: 'Parameter table',
  extension: 'csv',
  models: MODEL_KEYS,
  holdsBoth: true,
  write: writeCsv,
};

export const jsonExporter: Exporter = {
  title: 'TankFit model file',
  extension: 'json',
  models: MODEL_KEYS,
  holdsBoth: true,
  write: ({ file }) => jsonText(file),
};
