import { type JsonObject, objectFrom, textFrom } from '../json-values.ts';
import type { HomeAssistantConnection } from './connection.ts';

export interface Entity {
  id: string;
  name: string;
  state: string;
  unit?: string;
}

export function entityFrom({ entity_id, state, attributes }: JsonObject): Entity | undefined {
  if (typeof entity_id !== 'string' || !/^\w+\.\w+$/.test(entity_id)) return undefined;
  const { friendly_name, unit_of_measurement } = objectFrom(attributes);
  return {
    id: entity_id,
    name: textFrom(friendly_name) ?? entity_id,
    state: String(state),
    unit: textFrom(unit_of_measurement),
  };
}

export async function fetchEntities(connection: HomeAssistantConnection): Promise<Entity[]> {
  const states = await connection.send({ type: 'get_states' });
  return Array.isArray(states) ? states.flatMap((state) => entityFrom(objectFrom(state)) ?? []) : [];
}
