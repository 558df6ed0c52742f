import * as z from 'zod';

const SECRET_KEY = /pass|token|secret|auth|key/i;

/** Refuses unknown keys: a misspelt channel must not be dropped silently, and a password must not be kept. */
export function strictObject<Shape extends z.ZodRawShape>(shape: Shape): z.ZodObject<Shape, z.core.$strict> {
  return z.strictObject(shape as Shape & z.core.$ZodLooseShape, {
    error: (issue) => {
      if (issue.code !== 'unrecognized_keys') return undefined;
      const [key] = issue.keys;
      return SECRET_KEY.test(key)
        ? `"${key}" is not allowed, because a profile holds no secrets. Put the secret in an environment variable and name that in "secretVariable"`
        : `"${key}" is not a known key (known: ${Object.keys(shape).join(', ')})`;
    },
  }) as unknown as z.ZodObject<Shape, z.core.$strict>;
}
