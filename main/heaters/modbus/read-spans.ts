import { type ModbusConnection, ModbusRefusal, type Table } from './modbus-connection.ts';

const MOST_WORDS_A_REQUEST = 120;

export interface Span {
  table: Table;
  address: number;
  count: number;
}

/** Joins only spans that touch: many devices refuse a request that crosses an address which they do not have. */
function joinNeighbours(spans: Span[]): Span[] {
  const blocks: Span[] = [];
  for (const span of spans.toSorted((a, b) => a.table.localeCompare(b.table) || a.address - b.address)) {
    const last = blocks.at(-1);
    const count = last ? Math.max(last.count, span.address + span.count - last.address) : 0;
    if (last?.table === span.table && span.address <= last.address + last.count && count <= MOST_WORDS_A_REQUEST) {
      last.count = count;
    } else blocks.push({ ...span });
  }
  return blocks;
}

/** The words of each span, or null where the device refuses that span. */
export async function readSpans(connection: ModbusConnection, spans: Span[]): Promise<(number[] | null)[]> {
  const readOrNull = ({ table, address, count }: Span): Promise<number[] | null> =>
    connection.read(table, address, count).catch((error: unknown) => {
      if (error instanceof ModbusRefusal) return null;
      throw error;
    });
  const results: (number[] | null)[] = spans.map(() => null);
  for (const block of joinNeighbours(spans)) {
    const words = await readOrNull(block);
    for (const [index, span] of spans.entries()) {
      const from = span.address - block.address;
      if (span.table !== block.table || from < 0 || from + span.count > block.count) continue;
      if (words) results[index] = words.slice(from, from + span.count);
      else if (span.count < block.count) results[index] = await readOrNull(span);
    }
  }
  return results;
}
