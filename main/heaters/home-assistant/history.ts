import { UserError } from '../../../shared/errors.ts';
import { numberFrom, sensorUnitNamed } from '../../../shared/heater/channel.ts';
import type { LinkOf } from '../../../shared/heater/link.ts';
import { DAY_MS } from '../../../shared/time.ts';
import { contextFrom, type LinkOptions } from '../connect-device.ts';
import { objectFrom, textFrom } from '../json-values.ts';
import { HomeAssistantConnection } from './connection.ts';
import { type Entity, fetchEntities } from './entities.ts';

const MOST_DAYS = 62;
const MOST_RECORDS = 2_000_000;
const HISTORY_TIMEOUT_MS = 60_000;

export interface HistoryRequest {
  entities: string[];
  startMs: number;
  endMs: number;
}

export interface HistoryRecord {
  entity: string;
  epochMs: number;
  state: string;
  unit?: string;
}

async function withConnection<Result>(
  link: LinkOf<'home-assistant'>,
  options: LinkOptions,
  work: (connection: HomeAssistantConnection) => Promise<Result>,
): Promise<Result> {
  const connection = await HomeAssistantConnection.open(link, contextFrom(options));
  try {
    return await work(connection);
  } finally {
    await connection.close();
  }
}

/** The entities that could belong to a tank: temperatures, powers, energies, flows and whatever is on or off. */
export function listHistoryEntities(link: LinkOf<'home-assistant'>, options: LinkOptions = {}): Promise<Entity[]> {
  const mayServe = ({ id, unit }: Entity): boolean =>
    sensorUnitNamed(unit) !== undefined ||
    /^k?Wh$/.test(unit ?? '') ||
    /^(switch|input_boolean|binary_sensor)\./.test(id);
  return withConnection(link, options, async (connection) => (await fetchEntities(connection)).filter(mayServe));
}

/** Rows come in short form: `s` state, `a` attributes (left out while unchanged), `lu` epoch seconds. */
function appendRows(records: HistoryRecord[], entity: Entity, rows: unknown): void {
  for (const row of Array.isArray(rows) ? rows : []) {
    const { s, a, lu } = objectFrom(row);
    const last = records.at(-1);
    const epochMs = Math.round((numberFrom(lu) ?? Number.NaN) * 1000);
    if (typeof s !== 'string' || !(epochMs > (last?.epochMs ?? -Infinity))) continue;
    records.push({
      entity: entity.id,
      epochMs,
      state: s,
      unit: textFrom(objectFrom(a).unit_of_measurement) ?? last?.unit ?? entity.unit,
    });
  }
}

/** Every stored change, grouped by entity. It is fetched a day at a time, which a Raspberry Pi can answer. */
export async function fetchHistory(
  link: LinkOf<'home-assistant'>,
  { entities, startMs, endMs }: HistoryRequest,
  options: LinkOptions = {},
): Promise<HistoryRecord[]> {
  if (entities.length === 0) throw new UserError('input', 'No entity is chosen. Choose the probes and the power.');
  if (!(endMs > startMs && endMs - startMs <= MOST_DAYS * DAY_MS)) {
    throw new UserError(
      'input',
      `The history must end after it starts, and span at most ${MOST_DAYS} days. Change the dates.`,
    );
  }
  return withConnection(link, options, async (connection) => {
    const known = await fetchEntities(connection);
    const series = [...new Set(entities)].map((id) => {
      const entity = known.find((other) => other.id === id);
      if (!entity) throw new UserError('input', `${connection.what} has no entity "${id}". Check its id.`);
      return { entity, records: [] as HistoryRecord[] };
    });
    for (let fromMs = startMs; fromMs < endMs; fromMs += DAY_MS) {
      const command = {
        type: 'history/history_during_period',
        // The period leaves out both of its ends, so each day starts a moment early.
        start_time: new Date(fromMs === startMs ? fromMs : fromMs - 1).toISOString(),
        end_time: new Date(Math.min(endMs, fromMs + DAY_MS)).toISOString(),
        entity_ids: entities,
        include_start_time_state: fromMs === startMs,
        significant_changes_only: false,
      };
      const day = objectFrom(await connection.send(command, HISTORY_TIMEOUT_MS));
      for (const { entity, records } of series) appendRows(records, entity, day[entity.id]);
      if (series.reduce((count, { records }) => count + records.length, 0) > MOST_RECORDS) {
        throw new UserError(
          'input',
          `The history has more than ${MOST_RECORDS} values. Choose fewer days or entities.`,
        );
      }
    }
    const records = series.flatMap((one) => one.records);
    if (records.length > 0) return records;
    throw new UserError(
      'input',
      `${connection.what} has no history for that time. By default it keeps 10 days: choose later dates.`,
    );
  });
}
