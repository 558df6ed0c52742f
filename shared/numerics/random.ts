export interface Random {
  /** Uniform from `low` up to `high`. */
  uniform(low?: number, high?: number): number;
  /** Standard normal. */
  normal(): number;
}

/** A repeatable stream: a Weyl sequence through a 32-bit integer hash. */
export function seededRandom(seed: number): Random {
  let state = scramble(seed | 0);
  const uniform = (low = 0, high = 1): number => {
    state = (state + 0x9e3779b9) | 0;
    return low + ((scramble(state) >>> 0) / 2 ** 32) * (high - low);
  };
  const normal = (): number => Math.sqrt(-2 * Math.log(1 - uniform())) * Math.cos(2 * Math.PI * uniform());
  return { uniform, normal };
}

function scramble(value: number): number {
  const first = Math.imul(value ^ (value >>> 16), 0x21f0aaad);
  const second = Math.imul(first ^ (first >>> 15), 0x735a2d97);
  return second ^ (second >>> 15);
}
