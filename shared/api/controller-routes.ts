import * as z from 'zod';
import { controlSettingsSchema } from '../control/settings.ts';
import { tariffSchema } from '../control/tariff/tariff.ts';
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
  controllerStatusSchema,
  daySchema,
  jobIdSchema,
  modelHistorySchema,
  modelIdSchema,
  testRecordSchema,
} from './controller-views.ts';

export interface Route {
  method: 'GET' | 'PUT' | 'POST';
  path: string;
  query?: z.ZodType;
  body?: z.ZodType;
  /** 16 kB unless given. */
  largestBodyBytes?: number;
  /** 20 s unless given. */
  answersWithinS?: number;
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

/** The controller's HTTP API. The server's handlers and the client's calls both take their types from here. */
export const CONTROLLER_ROUTES = {
  status: { method: 'GET', path: '/v1/status', result: controllerStatusSchema },
  day: { method: 'GET', path: '/v1/day', result: daySchema },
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
    largestBodyBytes: 4 * 2 ** 20,
    result: configurationSchema,
  },
  resume: { method: 'POST', path: '/v1/resume', result: controllerStatusSchema },
  speed: {
    method: 'PUT',
    path: '/v1/speed',
    body: speedSchema,
    result: controllerStatusSchema,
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

export type RouteHandlers = {
  [Name in RouteName]: (request: RouteRequest<Name>) => RouteResult<Name> | Promise<RouteResult<Name>>;
};

/** Every answer but 200 has this body, with one of these codes. */
export const ERROR_STATUSES = {
  'bad-request': 400,
  unauthorized: 401,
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
