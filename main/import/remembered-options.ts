import * as z from 'zod';
import { fileLabels } from '../../shared/log/import/notes.ts';
import { type ImportOptions, importOptionsSchema } from '../../shared/log/import/options.ts';
import type { FileHeader, ImportPreview } from '../../shared/log/import/preview.ts';
import { refuseNewerFormat } from '../../shared/parse.ts';
import { readJsonFile, writeJsonFile } from '../system/files.ts';

const FORMAT = { noun: 'list of column mappings', version: 1 };
const MOST_ENTRIES = 100;

/** What belongs to a logger, and not to one tank or one day. */
const loggerOptionsSchema = importOptionsSchema.pick({
  map: true,
  dateOrder: true,
  timeZone: true,
  decimalMark: true,
  intervalS: true,
});
const entrySchema = z.object({ columns: z.array(z.string()), options: loggerOptionsSchema });
const storeSchema = z.object({ formatVersion: z.literal(FORMAT.version), entries: z.array(entrySchema) });
type Entry = z.output<typeof entrySchema>;

const isFor = ({ columns }: Pick<Entry, 'columns'>, entry: Entry): boolean =>
  JSON.stringify(entry.columns) === JSON.stringify(columns);

/** A missing or damaged store remembers nothing. */
const readStore = (path: string): Promise<unknown> => readJsonFile(path).catch(() => undefined);
const entriesOf = (stored: unknown): Entry[] => storeSchema.safeParse(stored).data?.entries ?? [];

/** The options that were last used for files with these headers; undefined where there are none. */
export async function recallOptions(path: string, headers: FileHeader[]): Promise<ImportOptions | undefined> {
  const entries = entriesOf(await readStore(path));
  const labels = fileLabels(headers.map(({ file }) => file));
  const found = headers.flatMap((header, index) => {
    const options = entries.find((entry) => isFor(header, entry))?.options;
    const prefix = headers.length > 1 ? `${labels[index]}:` : '';
    return options
      ? [{ ...options, map: options.map?.map((mapping) => ({ ...mapping, column: prefix + mapping.column })) ?? [] }]
      : [];
  });
  return found.length === 0 ? undefined : { ...found[0], map: found.flatMap(({ map }) => map) };
}

function entryOf({ file, columns }: FileHeader, { options, reading }: ImportPreview): Entry {
  const own = reading?.channels.filter((channel) => channel.file === file) ?? [];
  // One logger's file holds the top today and the bottom tomorrow, under the same header.
  const isOneSensor = own.filter(({ role }) => role && role !== 'time').length <= 1;
  const map = (options.map ?? []).flatMap((mapping) => {
    const channel = own.find(({ key, column }) => mapping.column === key || mapping.column === column);
    return channel && (mapping.role === 'time' || !isOneSensor) ? [{ ...mapping, column: channel.column }] : [];
  });
  return { columns, options: loggerOptionsSchema.parse({ ...options, map: map.length > 0 ? map : undefined }) };
}

/** Keeps what the user settled, by header. Files that needed nothing settled are forgotten. */
export async function rememberOptions(path: string, preview: ImportPreview): Promise<void> {
  const stored = await readStore(path);
  refuseNewerFormat(stored, FORMAT, `The mapping is not remembered. ${path}`);
  const headers = preview.headers.filter(({ isNamed }) => isNamed);
  const settled = headers
    .map((header) => entryOf(header, preview))
    .filter(({ options }) => JSON.stringify(options) !== '{}');
  const others = entriesOf(stored).filter((entry) => !headers.some((header) => isFor(header, entry)));
  await writeJsonFile(path, { formatVersion: FORMAT.version, entries: [...settled, ...others].slice(0, MOST_ENTRIES) });
}
