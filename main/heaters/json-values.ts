export type JsonObject = Record<string, unknown>;

/** Devices send what they like: whatever is not an object reads as an empty one. */
export function objectFrom(value: unknown): JsonObject {
  return typeof value === 'object' && value !== null ? (value as JsonObject) : {};
}

export function textFrom(value: unknown): string | undefined {
  return typeof value === 'string' && value !== '' ? value : undefined;
}

/** Follows a path such as `ENERGY.Power[1]` or `$.probes["top.left"].value`. */
export function valueAtPath(root: unknown, path: string): unknown {
  let value = root;
  for (const [, quoted, plain] of path.replace(/^\$(?=[.[]|$)/, '').matchAll(/\[["'](.*?)["']\]|([^.[\]]+)/g)) {
    const parent = objectFrom(value);
    value = Object.hasOwn(parent, quoted ?? plain) ? parent[quoted ?? plain] : undefined;
  }
  return value;
}
