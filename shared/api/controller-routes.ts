import * as z from 'zod';
import { dailyHistorySchema } from '../control/daily-history.ts';
import { controlSettingsSchema } from '../control/settings.ts';
import { tariffSchema } from '../control/tariff/tariff.ts';
import { householdSummarySchema } from '../household/summary.ts';
import { sampleTableSchema } from '../job/samples.ts';
import { modelFileSchema } from '../model-file/schema.ts';
import {
  checkOptionsSchema,
  startOptionsSchema,
  testCommandSchema,
  testStatusSchema,
} from '../procedure/test-runner.ts';
import { wiringCheckSchema } from '../procedure/vocabulary.ts';
import {
  configurationSchema,
  controllerEventSchema,
  daySchema,
  householdAccessSchema,
  jobIdSchema,
  modelHistorySchema,
  modelIdSchema,
  testRecordSchema,
} from './controller-views.ts';
import { OUTBOX_ROUTES } from './outbox.ts';
import { PRICE_ROUTES } from './price-feed.ts';
import { REFIT_ROUTES } from './refits.ts';
import { sentStatusSchema } from './sent-status.ts';

export interface Route {
  method: 'GET' | 'PUT' | 'PATCH' | 'POST' | 'DELETE';
  path: string;
  query?: z.ZodType;
  body?: z.ZodType;
  /** 16 kB unless given. */
  largestBodyBytes?: number;
  /** 20 s unless given. */
  answersWithinS?: number;
  /** The household's token is accepted, as well as the installer's. */
  forHousehold?: true;
  /** The result is text of this media type, and not JSON. */
  textType?: string;
  result: z.ZodType;
}

export const speedSchema = z.object({ speed: z.number().min(1).max(100_000) });

const ofJob = z.object({ job: jobIdSchema });

/** A change names only the parts that it replaces. A null tariff removes the tariff. */
export const configurationChangeSchema = z.strictObject({
  settings: controlSettingsSchema.optional(),
  tariff: tariffSchema.nullable().optional(),
});
export type ConfigurationChange = z.output<typeof configurationChangeSchema>;

const anyKeys = z.record(z.string(), z.unknown());

/** Any keys of a configuration, at any depth. The merged whole is what is checked. */
const configurationPatchSchema = z.strictObject({
  settings: anyKeys.optional(),
  tariff: anyKeys.nullable().optional(),
});
export type ConfigurationPatch = z.output<typeof configurationPatchSchema>;

export const awaySchema = z.strictObject({ untilS: z.number() });

const LARGEST_CONFIGURATION_BYTES = 4 * 2 ** 20;

/** The controller's HTTP API. The server's handlers and the client's calls both take their types from here. */
export const CONTROLLER_ROUTES = {
  status: { method: 'GET', path: '/v1/status', forHousehold: true, result: sentStatusSchema },
  day: { method: 'GET', path: '/v1/day', forHousehold: true, result: daySchema },
  days: { method: 'GET', path: '/v1/history', forHousehold: true, result: dailyHistorySchema },
  daysCsv: { method: 'GET', path: '/v1/history.csv', forHousehold: true, textType: 'text/csv', result: z.string() },
  household: { method: 'GET', path: '/v1/household', forHousehold: true, result: householdSummarySchema },
  boost: {
    method: 'POST',
    path: '/v1/boost',
    forHousehold: true,
    body: z.strictObject({}).optional(),
    result: sentStatusSchema,
  },
  away: { method: 'POST', path: '/v1/away', forHousehold: true, body: awaySchema, result: sentStatusSchema },
  endOverride: { method: 'DELETE', path: '/v1/override', forHousehold: true, result: sentStatusSchema },
  householdToken: { method: 'GET', path: '/v1/household/token', result: householdAccessSchema },
  issueHouseholdToken: { method: 'POST', path: '/v1/household/token', result: householdAccessSchema },
  revokeHouseholdToken: { method: 'DELETE', path: '/v1/household/token', result: householdAccessSchema },
  events: { method: 'GET', path: '/v1/events', result: z.array(controllerEventSchema) },
  model: {
    method: 'GET',
    path: '/v1/model',
    query: z.object({ id: modelIdSchema.optional() }),
    result: modelFileSchema,
  },
  push: {
    method: 'PUT',
    path: '/v1/model',
    query: z.object({ otherHeater: z.literal('confirmed').optional() }),
    // The model file's own parser follows, since it can tell a newer format from a damaged file.
    body: z.unknown(),
    largestBodyBytes: 2 ** 20,
    result: modelHistorySchema,
  },
  history: { method: 'GET', path: '/v1/model/history', result: modelHistorySchema },
  undo: { method: 'POST', path: '/v1/model/undo', body: z.object({ revision: z.int() }), result: modelHistorySchema },
  configuration: { method: 'GET', path: '/v1/configuration', result: configurationSchema },
  configure: {
    method: 'PUT',
    path: '/v1/configuration',
    body: configurationChangeSchema,
    largestBodyBytes: LARGEST_CONFIGURATION_BYTES,
    result: configurationSchema,
  },
  patchConfiguration: {
    method: 'PATCH',
    path: '/v1/configuration',
    body: configurationPatchSchema,
    largestBodyBytes: LARGEST_CONFIGURATION_BYTES,
    result: configurationSchema,
  },
  ...PRICE_ROUTES,
  ...OUTBOX_ROUTES,
  ...REFIT_ROUTES,
  resume: { method: 'POST', path: '/v1/resume', result: sentStatusSchema },
  speed: {
    method: 'PUT',
    path: '/v1/speed',
    body: speedSchema,
    result: sentStatusSchema,
  },
  testStatus: { method: 'GET', path: '/v1/test', query: ofJob, result: testStatusSchema },
  testSamples: {
    method: 'GET',
    path: '/v1/test/samples',
    query: ofJob.extend({ fromRow: z.coerce.number().int().min(0).default(0) }),
    result: sampleTableSchema,
  },
  testRecord: { method: 'GET', path: '/v1/test/record', query: ofJob, result: testRecordSchema },
  checkWiring: {
    method: 'POST',
    path: '/v1/test/check',
    query: ofJob,
    body: checkOptionsSchema,
    answersWithinS: 900,
    result: wiringCheckSchema,
  },
  startTest: { method: 'POST', path: '/v1/test', query: ofJob, body: startOptionsSchema, result: testStatusSchema },
  commandTest: {
    method: 'POST',
    path: '/v1/test/command',
    query: ofJob,
    body: z.object({ command: testCommandSchema }),
    result: testStatusSchema,
  },
} as const satisfies Record<string, Route>;

type Routes = typeof CONTROLLER_ROUTES;
export type RouteName = keyof Routes;

/** The `query` and `body` of a route, as far as it has them. */
export type RouteRequest<Name extends RouteName> = {
  -readonly [Part in Extract<keyof Routes[Name], 'query' | 'body'>]: z.output<Routes[Name][Part]>;
};
export type RouteResult<Name extends RouteName> = z.output<Routes[Name]['result']>;

/** `token` is the one that admitted the request. */
export type RouteHandlers = {
  [Name in RouteName]: (request: RouteRequest<Name>, token: string) => RouteResult<Name> | Promise<RouteResult<Name>>;
};

/** Every answer but 200 has this body, with one of these codes. */
export const ERROR_STATUSES = {
  'bad-request': 400,
  unauthorized: 401,
  forbidden: 403,
  'no-such-route': 404,
  'no-model': 404,
  'too-large': 413,
  refused: 422,
  'too-many-requests': 429,
  internal: 500,
  'heater-unreachable': 502,
} as const;
export type ApiErrorCode = keyof typeof ERROR_STATUSES;

export const apiErrorSchema = z.object({ error: z.object({ code: z.string(), message: z.string() }) });
