import type { RouteHandlers } from '../../shared/api/controller-routes.ts';
import { parseModelFile } from '../../shared/model-file/parse-model-file.ts';
import type { Controller } from './controller.ts';

export function handlersFor(controller: Controller): RouteHandlers {
  const { models, memory, log, tests } = controller;
  return {
    status: () => controller.status(),
    day: () => controller.day(),
    events: () => log.recentEvents(),
    model: ({ query }) => models.read(query.id),
    push: ({ query, body }) => controller.push(parseModelFile(body, 'The request'), query.otherHeater === 'confirmed'),
    history: () => models.history(),
    undo: ({ body }) => controller.undo(body.revision),
    configuration: () => memory.configuration,
    configure: ({ body }) => controller.configure(body),
    resume: async () => {
      await controller.resume({ rearm: true });
      return controller.status();
    },
    speed: ({ body }) => {
      controller.setSpeed(body.speed);
      return controller.status();
    },
    testStatus: ({ query }) => tests.status(query.job),
    testSamples: async ({ query }) => (await tests.station(query.job)).samples(query.fromRow),
    testRecord: ({ query }) => tests.record(query.job),
    checkWiring: ({ query, body }) => tests.withHeater(query.job, (station) => station.checkWiring(body)),
    startTest: ({ query, body }) => tests.withHeater(query.job, (station) => station.start(body)),
    commandTest: ({ query, body }) => tests.command(query.job, body.command),
  };
}
