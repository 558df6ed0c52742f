import * as z from 'zod';
import { topicSchema } from '../heater/link.ts';
import { DAY_S } from '../time.ts';
import { brokerFields, secretUrlSchema, tokenSchema } from './connection-fields.ts';

export const WEBHOOK_FORMATS = ['json', 'ntfy'] as const;

export const OUTBOX_PARTS = {
  webhook: z.strictObject({
    url: secretUrlSchema,
    format: z.enum(WEBHOOK_FORMATS).default('json'),
    /** Sent as a bearer token. */
    token: tokenSchema.optional(),
  }),
  /** Called while the controller runs, so that a monitor at that address notices when it stops. */
  heartbeat: z.strictObject({ url: secretUrlSchema, everyS: z.int().min(30).max(DAY_S).default(300) }),
  mqtt: z.strictObject({
    ...brokerFields,
    /** Every topic of this controller starts with it. Unless given, "tankfit/" and an id of its own. */
    topic: topicSchema.regex(/[^/]$/, 'must not end with /').optional(),
  }),
  /** Through the broker of `mqtt`. */
  homeAssistant: z.strictObject({ discoveryPrefix: topicSchema.default('homeassistant') }),
};

type Part<Name extends keyof typeof OUTBOX_PARTS> = z.output<(typeof OUTBOX_PARTS)[Name]>;
export type Webhook = Part<'webhook'>;
export type Heartbeat = Part<'heartbeat'>;
export type NoticeBroker = Part<'mqtt'>;

/** Each part that is given replaces the stored one whole, and null removes it. */
export const outboxChangeSchema = z.strictObject({
  webhook: OUTBOX_PARTS.webhook.nullable().optional(),
  heartbeat: OUTBOX_PARTS.heartbeat.nullable().optional(),
  mqtt: OUTBOX_PARTS.mqtt.nullable().optional(),
  homeAssistant: OUTBOX_PARTS.homeAssistant.nullable().optional(),
});
export type OutboxChange = z.output<typeof outboxChangeSchema>;

const delivery = {
  /** The scheme, host and port alone. */
  address: z.string(),
  /** Why the latest try failed. */
  problem: z.string().nullable(),
};
const waiting = z.int();

/** It holds no token, no password, and no path of an address. */
export const outboxViewSchema = z.object({
  webhook: z.object({ ...delivery, waiting, format: z.enum(WEBHOOK_FORMATS) }).nullable(),
  heartbeat: z.object({ ...delivery, everyS: z.number() }).nullable(),
  mqtt: z.object({ ...delivery, waiting, topic: z.string() }).nullable(),
  homeAssistant: OUTBOX_PARTS.homeAssistant.nullable(),
});
export type OutboxView = z.output<typeof outboxViewSchema>;

export const DESTINATIONS = ['webhook', 'mqtt', 'heartbeat'] as const;
export type Destination = (typeof DESTINATIONS)[number];
export const DESTINATION_LABELS: Record<Destination, string> = {
  webhook: 'Webhook',
  mqtt: 'MQTT',
  heartbeat: 'Heartbeat',
};

const testOutcomeSchema = z.object({ destination: z.enum(DESTINATIONS), problem: z.string().nullable() });
export type TestOutcome = z.output<typeof testOutcomeSchema>;

export const OUTBOX_ROUTES = {
  outbox: { method: 'GET', path: '/v1/outbox', result: outboxViewSchema },
  changeOutbox: {
    method: 'PATCH',
    path: '/v1/outbox',
    body: outboxChangeSchema,
    answersWithinS: 60,
    result: outboxViewSchema,
  },
  testOutbox: { method: 'POST', path: '/v1/outbox/test', answersWithinS: 60, result: z.array(testOutcomeSchema) },
} as const;
