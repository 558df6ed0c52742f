import type { RouteHandlers } from '../../../shared/api/controller-routes.ts';
import type { REFIT_ROUTES, RefitsView } from '../../../shared/api/refits.ts';
import { UserError } from '../../../shared/errors.ts';
import { formatSampleRow, type SampleTable } from '../../../shared/job/samples.ts';
import { SIMULATED_COLUMN } from '../../../shared/log/log.ts';
import { MOST_ROWS_A_CALL } from '../../../shared/procedure/test-runner.ts';
import { DAY_S } from '../../../shared/time.ts';
import type { Controller } from '../controller.ts';
import { type Between, readLoggedSamples } from '../storage/logged-samples.ts';

/** At a row a minute. A longer span would keep the thread from its leases, so it is read in parts. */
const LONGEST_SPAN_S = 60 * MOST_ROWS_A_CALL;
const USUAL_SPAN_S = 7 * DAY_S;

function csvOf({ columns, rows }: SampleTable, simulated: boolean): string {
  const header = [...columns, ...(simulated ? [SIMULATED_COLUMN] : [])].join(',');
  return `${header}\n${rows.map((row) => formatSampleRow(simulated ? [...row, 1] : row)).join('')}`;
}

export function refitHandlers(controller: Controller): Pick<RouteHandlers, keyof typeof REFIT_ROUTES> {
  const { refits, dataFolder } = controller;
  const viewAfter = (work: Promise<void> | void): Promise<RefitsView> =>
    Promise.resolve(work).then(() => refits.view());
  const samples = (between: Between): Promise<SampleTable> => {
    const { untilS = controller.nowS(), fromS = untilS - USUAL_SPAN_S } = between;
    if (untilS - fromS <= LONGEST_SPAN_S)
      return readLoggedSamples(dataFolder, controller.status().heater, { fromS, untilS });
    throw new UserError(
      'input',
      `Ask for ${Math.floor(LONGEST_SPAN_S / DAY_S)} days of the log at most, with fromS and untilS in Unix seconds.`,
    );
  };
  return {
    refits: () => refits.view(),
    chooseRefits: ({ body }) => viewAfter(refits.choose(body.automatic)),
    refitNow: () => viewAfter(refits.refitNow()),
    acceptRefit: ({ body }) => viewAfter(refits.accept(body.modelId).then(() => controller.resume())),
    startLiveIn: ({ query, body }) => viewAfter(controller.startLiveIn(query.job, body)),
    stopLiveIn: () => viewAfter(refits.stopLiveIn()),
    log: ({ query }) => samples(query),
    logCsv: async ({ query }) => csvOf(await samples(query), controller.status().heater.simulated),
  };
}
