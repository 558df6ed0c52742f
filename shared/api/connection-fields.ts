import * as z from 'zod';

// What the settings of a price source and of the outbox have in common.

const hasScheme = (url: string, schemes: string[]): boolean =>
  new RegExp(`^(${schemes.join('|')})://[^\\s/]\\S*$`).test(url) && z.url().safeParse(url).success;

/** An address that is shown back, and so must hold no secret. */
export const openUrlSchema = (schemes: string[], example: string): z.ZodType<string, string> =>
  z
    .string()
    .max(150)
    .refine((url) => !/[@?#]/.test(url), { error: 'must hold no user name, password or query', abort: true })
    .refine((url) => hasScheme(url, schemes), `must be an address such as ${example}`);

/** An address whose path or query is as good as a password. Only its origin is ever shown. */
export const secretUrlSchema = z
  .string()
  .max(2000)
  .refine((url) => hasScheme(url, ['http', 'https']), 'must be an address that starts with http:// or https://');

/** It goes into a header or a query. */
export const tokenSchema = z
  .string()
  .trim()
  .min(1)
  .max(4000)
  .regex(/^[!-~]*$/, 'must hold no spaces or accents');

export const brokerFields = {
  url: openUrlSchema(['mqtt', 'mqtts', 'ws', 'wss'], 'mqtt://192.168.1.10:1883'),
  username: z.string().min(1).max(200).optional(),
  password: z.string().min(1).max(1000).optional(),
  /** A PEM file on the controller: the authority that signed the broker's certificate. */
  caFile: z.string().min(1).max(1000).optional(),
};
export type BrokerAccess = z.output<z.ZodObject<typeof brokerFields>>;
