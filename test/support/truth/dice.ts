export type Dice = ReturnType<typeof dice>;

/** A repeatable stream (xorshift) for any list of whole numbers. */
export function dice(...seeds: number[]) {
  let state = 0x811c9dc5;
  for (const seed of seeds) {
    state = Math.imul(state ^ seed, 0x85ebca6b);
    state = Math.imul(state ^ (state >>> 13), 0xc2b2ae35);
    state ^= state >>> 16;
  }
  state ||= 1;
  const between = (low = 0, high = 1) => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return low + ((Math.imul(state, 0x2545f491) >>> 0) / 2 ** 32) * (high - low);
  };
  return {
    between,
    logBetween: (low: number, high: number) => low * (high / low) ** between(),
    chance: (share: number) => between() < share,
    /** Nearly standard normal, and never beyond 3.5. */
    bell: () => (between() + between() + between() + between() - 2) * Math.sqrt(3),
  };
}
