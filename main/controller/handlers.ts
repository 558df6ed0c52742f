import type { RouteHandlers } from '../../shared/api/controller-routes.ts';
import type { ControllerStatus } from '../../shared/api/controller-views.ts';
import { asSent } from '../../shared/api/sent-status.ts';
import { dailyHistoryCsv } from '../../shared/control/daily-history.ts';
import { parseModelFile } from '../../shared/model-file/parse-model-file.ts';
import type { Controller } from './controller.ts';
import { changeFromPatch } from './patch-configuration.ts';
import { refitHandlers } from './refit/handlers.ts';

export function handlersFor(controller: Controller): RouteHandlers {
  const { models, memory, log, tests, householdToken } = controller;
  const status = (): ControllerStatus => asSent(controller.status());
  const statusAfter = (work: Promise<void>): Promise<ControllerStatus> => work.then(status);
  return {
    ...controller.connections.handlers(),
    ...refitHandlers(controller),
    status,
    day: () => controller.day(),
    days: () => controller.dailyHistory(),
    daysCsv: () => dailyHistoryCsv(controller.dailyHistory()),
    household: () => controller.householdSummary(),
    boost: () => statusAfter(controller.boost()),
    away: ({ body }) => statusAfter(controller.away(body.untilS)),
    endOverride: () => statusAfter(controller.endOverride()),
    householdToken: (_, token) => householdToken.show(token),
    issueHouseholdToken: async (_, token) => {
      const issued = await householdToken.issue(token, controller.nowS());
      log.note('household-token', "The household's page has a new link. Any earlier one no longer works.");
      return issued;
    },
    revokeHouseholdToken: async (_, token) => {
      await householdToken.revoke();
      log.note('household-token', "The link to the household's page was revoked.");
      return householdToken.show(token);
    },
    events: () => log.recentEvents(),
    model: ({ query }) => models.read(query.id),
    push: ({ query, body }) => controller.push(parseModelFile(body, 'The request'), query.otherHeater === 'confirmed'),
    history: () => models.history(),
    undo: ({ body }) => controller.undo(body.revision),
    configuration: () => memory.configuration,
    configure: ({ body }) => controller.configure(body),
    patchConfiguration: ({ body }) => controller.configure(changeFromPatch(memory.configuration, body)),
    resume: () => statusAfter(controller.resume({ rearm: true })),
    speed: ({ body }) => {
      controller.setSpeed(body.speed);
      return status();
    },
    testStatus: ({ query }) => tests.status(query.job),
    testSamples: async ({ query }) => (await tests.station(query.job)).samples(query.fromRow),
    testRecord: ({ query }) => tests.record(query.job),
    checkWiring: ({ query, body }) => tests.withHeater(query.job, (station) => station.checkWiring(body)),
    startTest: ({ query, body }) => tests.withHeater(query.job, (station) => station.start(body)),
    commandTest: ({ query, body }) => tests.command(query.job, body.command),
  };
}
