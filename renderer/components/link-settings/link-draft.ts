import { fieldProblems } from '../../../shared/field-problems.ts';
import { type DeviceLink, deviceLinkSchema, type LinkKind } from '../../../shared/heater/link.ts';
import { effectiveMap, MODBUS_PRESET_NAMES } from '../../../shared/heater/modbus-map.ts';
import { DISPLAY_UNITS } from '../../../shared/tank/display.ts';
import { type Field, LINK_FORMS, type RowsForm } from './link-forms.ts';

export type Value = string | number | boolean;

/** By dotted path. */
export type Values = Record<string, Value | undefined>;

export interface Row {
  key: number;
  name: string;
  values: Values;
}

/** A link while it is being typed. Settings that the form does not show are carried along. */
export interface LinkDraft {
  kind: LinkKind;
  values: Values;
  rows: Record<string, Row[] | undefined>;
}

/** By the field's path; for a cell, by `cellPath`. */
export type Problems = Record<string, string | undefined>;

export const NAME_COLUMN = '#name';
export const cellPath = (table: string, row: Row, column: string): string => `${table}/${row.key}/${column}`;

// Past those of any draft from before a restart.
let lastRowKey = Date.now();
export const newRow = (name: string, values: Values): Row => ({ key: ++lastRowKey, name, values });

const tablesOf = (kind: LinkKind): RowsForm[] => [
  ...(LINK_FORMS[kind].channelRows ?? []),
  ...(LINK_FORMS[kind].moreRows ?? []),
];

function flatten(
  value: unknown,
  path: string,
  visitTable: (path: string, table: object) => boolean = () => false,
): Values {
  if (typeof value !== 'object' || value === null) return { [path]: value as Value };
  if (visitTable(path, value)) return {};
  const parts = Object.entries(value).map(([key, inner]) => flatten(inner, path ? `${path}.${key}` : key, visitTable));
  return Object.assign({}, ...parts);
}

function nest(entries: [path: string, value: unknown][]): unknown {
  const root: Record<string, unknown> = {};
  for (const [path, value] of entries) {
    if (path === '') return value;
    if (value === undefined || value === '') continue;
    const keys = path.split('.');
    let parent = root;
    for (const key of keys.slice(0, -1)) {
      parent[key] ??= {};
      parent = parent[key] as Record<string, unknown>;
    }
    parent[keys[keys.length - 1]] = value;
  }
  return root;
}

export function draftOf(link: Partial<DeviceLink> & { kind: LinkKind }): LinkDraft {
  const shown = link.kind === 'modbus' || link.kind === 'modbus-rtu' ? { ...link, map: effectiveMap(link) } : link;
  const rows: LinkDraft['rows'] = {};
  const values = flatten(shown, '', (path, table) => {
    if (!tablesOf(link.kind).some((form) => form.path === path)) return false;
    rows[path] = Object.entries(table).map(([name, entry]) => newRow(name, flatten(entry, '')));
    return true;
  });
  return { kind: link.kind, values, rows };
}

export function withValue(draft: LinkDraft, path: string, value: Value): LinkDraft {
  const preset = path === 'preset' ? MODBUS_PRESET_NAMES.find((name) => name === value) : undefined;
  const filled = preset && draftOf({ kind: 'modbus', preset });
  const kept = Object.entries(draft.values).filter(([other]) => path !== 'preset' || !other.startsWith('map.'));
  const values = { ...filled?.values, ...Object.fromEntries(kept), [path]: value };
  return { ...draft, rows: filled?.rows ?? draft.rows, values };
}

/** A number field gives text while it holds, say, "1." or "0.10". */
function typed(values: Values, fields: Field[]): [string, unknown][] {
  return Object.entries(values).map(([path, value]) => {
    if (typeof value !== 'string') return [path, value];
    const isNumber = fields.some((field) => field.path === path && field.type === 'number');
    return [path, isNumber && value.trim() !== '' ? Number(value) : value.trim()];
  });
}

function nameProblems({ kind, rows }: LinkDraft): Problems {
  const all = tablesOf(kind).flatMap(({ path }) =>
    (rows[path] ?? []).map((row) => ({ path, row, name: row.name.trim() })),
  );
  const problems: Problems = {};
  for (const entry of all) {
    const isTaken = all.find(({ name }) => name === entry.name) !== entry;
    if (entry.name === '' || isTaken)
      problems[cellPath(entry.path, entry.row, NAME_COLUMN)] = entry.name ? 'Used twice.' : 'This is needed.';
  }
  return problems;
}

function problemPath({ kind, rows }: LinkDraft, issuePath: string): string {
  for (const { path } of tablesOf(kind)) {
    for (const row of rows[path] ?? []) {
      const rowPath = `${path}.${row.name.trim()}.`;
      if (`${issuePath}.`.startsWith(rowPath)) return cellPath(path, row, issuePath.slice(rowPath.length));
    }
  }
  return issuePath;
}

export function linkFrom(draft: LinkDraft): { link?: DeviceLink; problems: Problems } {
  const { kind, values, rows } = draft;
  const { scheme, address, channelFields = [], moreFields = [] } = LINK_FORMS[kind];
  const tables = tablesOf(kind).flatMap(({ path, columns }): [string, unknown][] => {
    const entries = (rows[path] ?? []).map((row) => [row.name.trim(), nest(typed(row.values, columns))]);
    return entries.length > 0 ? [[path, Object.fromEntries(entries)]] : [];
  });
  const url = String(values.url ?? '').trim();
  const completed = { ...values, kind, url: url === '' || url.includes('://') ? url : `${scheme}://${url}` };
  const link = nest([...typed(completed, [...address, ...channelFields, ...moreFields]), ...tables]);
  // A link's figures are the device's own, whatever units the user reads.
  const issues = Object.entries(fieldProblems(deviceLinkSchema, link, DISPLAY_UNITS.metric)).map(([path, problem]) => [
    problemPath(draft, path),
    problem,
  ]);
  const problems: Problems = { ...Object.fromEntries(issues), ...nameProblems(draft) };
  return { link: Object.keys(problems).length === 0 ? deviceLinkSchema.parse(link) : undefined, problems };
}
