import Papa from 'papaparse';

/** One change of one channel, as Home Assistant stores it. */
export interface LongRecord {
  entity: string;
  epochMs: number;
  /** A number, `on`, `off` or `unavailable`. */
  state: string;
  unit?: string;
}

/** Writes records as a long table that the importer reads, so that a job can keep them as it keeps any file. */
export function longRecordsToCsv(records: LongRecord[]): string {
  const data = records.map(({ entity, state, epochMs, unit }) => [
    entity,
    state,
    new Date(epochMs).toISOString(),
    unit ?? '',
  ]);
  const fields = ['entity_id', 'state', 'last_changed', 'unit'];
  return `${Papa.unparse({ fields, data }, { newline: '\n', escapeFormulae: /^([=@\t\r]|[+-](?![\d.]+$))/ })}\n`;
}
