import { messageOf, UserError } from '../../shared/errors.ts';
import { errorCode } from '../system/files.ts';

const CHECK_NETWORK = 'Check the address, and that the device is powered and on this network';
const CHECK_CERTIFICATE =
  'its certificate is not signed by a known authority. Name the authority in "caFile" (MQTT) or NODE_EXTRA_CA_CERTS';

const ADVICE_BY_CODE: Record<string, string> = {
  ECONNREFUSED: 'it refused the connection. Check the address and the port',
  ECONNRESET: `it dropped the connection. ${CHECK_NETWORK}`,
  EHOSTUNREACH: `there is no route to it. ${CHECK_NETWORK}`,
  ENETUNREACH: `there is no route to it. ${CHECK_NETWORK}`,
  ENOTFOUND: 'its name is not known on this network. Check the spelling, or use its IP address',
  EAI_AGAIN: 'its name could not be looked up. Check the network, or use its IP address',
  SELF_SIGNED_CERT_IN_CHAIN: CHECK_CERTIFICATE,
  DEPTH_ZERO_SELF_SIGNED_CERT: CHECK_CERTIFICATE,
  UNABLE_TO_VERIFY_LEAF_SIGNATURE: CHECK_CERTIFICATE,
  ERR_TLS_CERT_ALTNAME_INVALID: 'its certificate is for another name. Use the name that is on the certificate',
};

const LONGEST_QUOTE = 160;

/** A device's own words, cut short and with the secret taken out in case the device echoes it. */
export function quoteDevice(text: unknown, secret?: string): string {
  const plain = secret ? String(text).replaceAll(secret, '…') : String(text);
  return plain.replace(/\s+/g, ' ').trim().slice(0, LONGEST_QUOTE);
}

/** `what` is such as "the Shelly at http://10.0.0.5". */
export function unreachable(what: string, error: unknown): UserError {
  if (error instanceof UserError) return error;
  const advice = ADVICE_BY_CODE[errorCode(error) ?? ''] ?? `${quoteDevice(messageOf(error))}. ${CHECK_NETWORK}`;
  return new UserError('unreachable', `Cannot reach ${what}: ${advice}.`);
}

export function noAnswer(what: string, timeoutMs: number): UserError {
  return unreachable(what, new Error(`no answer within ${timeoutMs / 1000} s`));
}

export async function within<Result>(timeoutMs: number, what: string, work: Promise<Result>): Promise<Result> {
  let timer: NodeJS.Timeout | undefined;
  const late = new Promise<never>((_, reject) => {
    // A process that was stalled gets one turn to see an answer that is already waiting.
    timer = setTimeout(() => setImmediate(() => reject(noAnswer(what, timeoutMs))), timeoutMs);
  });
  try {
    return await Promise.race([work, late]);
  } finally {
    clearTimeout(timer);
  }
}

/** Finishes opening a connection, and closes it where that fails. */
export async function orClose<Result>(
  connection: { close(): Promise<void> },
  work: () => Promise<Result>,
): Promise<Result> {
  try {
    return await work();
  } catch (error) {
    await connection.close();
    throw error;
  }
}
