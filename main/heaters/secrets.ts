import type { SecretRequest } from '../../shared/heater/link.ts';

export type SecretLookup = (request: SecretRequest) => Promise<string | undefined>;

export const secretsFromEnvironment: SecretLookup = async ({ variable }) => process.env[variable] || undefined;

/** The remedy for a missing or refused secret. */
export function secretAdvice({ variable }: SecretRequest): string {
  return `Enter it on the Connect screen, or set the environment variable ${variable}.`;
}
