import type { Log } from '../log/log.ts';

const NAN_HIGH_WORD = 0x7ff80000;

/**
 * A fingerprint of everything in the logs that a fit depends on, but not of their names. Two multiply-and-shift
 * lanes take one pass and no copy, where SHA-256 without Node would cost as much as the fit.
 */
export function hashLogs(logs: Log[]): string {
  const lanes = Int32Array.of(0x243f6a88, 0x13198a2e);
  for (const log of logs) {
    const columns = [log.timeS, log.powerLowerW, log.powerUpperW, log.ambientC, log.inletC, log.flowLMin];
    for (const column of columns) absorb(lanes, column ?? []);
    if (log.compressorW) absorb(lanes, log.compressorW);
    for (const { role, heightFraction, temperatureC } of log.sensors) {
      absorb(lanes, [role.charCodeAt(0), heightFraction ?? -1]);
      absorb(lanes, temperatureC);
    }
    absorb(
      lanes,
      log.exclusions.flatMap(({ startS, endS }) => [startS, endS]),
    );
  }
  return Array.from(lanes, (lane) => (lane >>> 0).toString(16).padStart(8, '0')).join('');
}

function absorb(lanes: Int32Array, given: Float64Array | number[]): void {
  const values = Array.isArray(given) ? Float64Array.from(given) : given;
  const words = new Int32Array(values.buffer, values.byteOffset, 2 * values.length);
  let first = lanes[0] ^ values.length;
  let second = lanes[1];
  for (let index = 0; index < values.length; index++) {
    // NaN has many bit patterns, and they differ between machines.
    const missing = Number.isNaN(values[index]);
    first = stir(first ^ (missing ? NAN_HIGH_WORD : words[2 * index + 1]));
    second = (stir(second ^ (missing ? 0 : words[2 * index])) + first) | 0;
  }
  lanes[0] = stir(first ^ second);
  lanes[1] = stir(second);
}

function stir(word: number): number {
  const spread = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  return Math.imul(spread ^ (spread >>> 13), 0xc2b2ae35);
}
