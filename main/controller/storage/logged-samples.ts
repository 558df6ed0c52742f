import { join } from 'node:path';
import type { HeaterInfo } from '../../../shared/heater/heater.ts';
import { type SampleRow, type SampleTable, sampleColumns } from '../../../shared/job/samples.ts';
import { RotatingLog } from './rotating-log.ts';

const COLUMNS = 'time_s,T_lower_C,T_middle_C,T_upper_C,P_lower_W,P_upper_W,T_ambient_C,flow_L_min'.split(',');

export const sampleLogIn = (dataFolder: string): RotatingLog =>
  new RotatingLog({
    folder: join(dataFolder, 'log'),
    name: 'samples.csv',
    header: COLUMNS.join(','),
    bytesPerFile: 2 ** 18,
    filesKept: 64,
  });

export interface Between {
  fromS?: number;
  untilS?: number;
}

const parseRow = (line: string): SampleRow =>
  line.split(',').map((text) => (text !== '' && Number.isFinite(Number(text)) ? Number(text) : null));

/** In the order of time: where the clock was set back, the later rows replace those that they overlap. */
export async function loggedRows(dataFolder: string, { fromS = 0, untilS = Infinity }: Between): Promise<SampleRow[]> {
  const rows: SampleRow[] = [];
  let nextS = Number.POSITIVE_INFINITY;
  for await (const lines of sampleLogIn(dataFolder).filesNewestFirst()) {
    let isBefore = lines.length > 0;
    for (const line of lines.reverse()) {
      const timeS = Number.parseFloat(line);
      isBefore &&= !(timeS >= fromS);
      if (!(timeS >= fromS && timeS <= untilS && timeS < nextS)) continue;
      const row = parseRow(line);
      if (row.length !== COLUMNS.length) continue;
      rows.push(row);
      nextS = timeS;
    }
    if (isBefore) break;
  }
  return rows.reverse();
}

/** The log in the columns that this heater has, timed in Unix seconds. */
export async function readLoggedSamples(
  dataFolder: string,
  heater: HeaterInfo,
  between: Between,
): Promise<SampleTable> {
  const columns = sampleColumns(heater).filter((name) => COLUMNS.includes(name));
  const places = columns.map((name) => COLUMNS.indexOf(name));
  const rows = (await loggedRows(dataFolder, between)).map((row) => places.map((place) => row[place]));
  return { columns, firstRow: 0, rows };
}
