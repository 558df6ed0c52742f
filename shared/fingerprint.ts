const known = new WeakMap<object, number>();

/** A number that changes with a JSON value that is itself never changed, such as a year of prices. FNV-1a. */
export function fingerprint(value: object): number {
  const before = known.get(value);
  if (before !== undefined) return before;
  const text = JSON.stringify(value);
  let hash = 0x811c9dc5;
  for (let at = 0; at < text.length; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 0x01000193);
  known.set(value, hash);
  return hash;
}
