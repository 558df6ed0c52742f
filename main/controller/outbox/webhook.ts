import type { Heartbeat, Webhook } from '../../../shared/api/outbox.ts';
import type { HttpRequest } from '../../heaters/http.ts';
import { ANSWER_WITHIN_MS, bearer, request, requireSuccess } from '../outgoing/request.ts';
import type { OutgoingMessage } from './messages.ts';

/** ntfy's priority, from 1 to 5, and the tag that it shows as an icon. */
const NTFY_STYLES = {
  alarm: { priority: '5', tags: 'rotating_light' },
  warning: { priority: '4', tags: 'warning' },
  info: { priority: '3', tags: 'information_source' },
  cleared: { priority: '2', tags: 'white_check_mark' },
};

/** The rest of such an address is as good as a password. */
export const originOf = (url: string): string => new URL(url).origin;

function titleOf({ event, title, heater, simulated }: OutgoingMessage): string {
  return `${event === 'cleared' ? 'Cleared: ' : ''}${title} (${heater}${simulated ? ', simulated' : ''})`;
}

const bodyOf = ({ event, message, nextStep }: OutgoingMessage): string =>
  event === 'cleared' ? `This has ended. It was: ${message}` : `${message}\n${nextStep}`;

function requestFor({ url, format, token }: Webhook, message: OutgoingMessage): HttpRequest {
  if (format === 'json') {
    // Slack, Mattermost and Google Chat show `text`.
    const body = JSON.stringify({ ...message, text: `${titleOf(message)}\n${bodyOf(message)}` });
    return { url, method: 'POST', headers: { ...bearer(token), 'Content-Type': 'application/json' }, body };
  }
  // ntfy takes its options from headers or from the query, and only the query carries any letter.
  const address = new URL(url);
  const options = {
    title: titleOf(message),
    ...NTFY_STYLES[message.event === 'cleared' ? 'cleared' : message.severity],
  };
  for (const [key, value] of Object.entries(options)) address.searchParams.set(key, value);
  const headers = { ...bearer(token), 'Content-Type': 'text/plain; charset=utf-8' };
  return { url: address.href, method: 'POST', headers, body: bodyOf(message) };
}

async function call(asked: HttpRequest, noun: string, signal: AbortSignal): Promise<void> {
  const what = `the ${noun} at ${originOf(asked.url)}`;
  requireSuccess(await request(asked, { what, signal, timeoutMs: ANSWER_WITHIN_MS }), what);
}

export const postToWebhook = (webhook: Webhook, message: OutgoingMessage, signal: AbortSignal): Promise<void> =>
  call(requestFor(webhook, message), 'webhook', signal);

export const callHeartbeat = ({ url }: Heartbeat, signal: AbortSignal): Promise<void> =>
  call({ url, method: 'GET' }, 'heartbeat monitor', signal);
