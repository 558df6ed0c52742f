import type { Finding } from '../log/finding.ts';
import { onGrid } from '../log/grid.ts';
import type { Log } from '../log/log.ts';
import type { Stretch } from '../log/stretches.ts';
import type { LayeredParameters } from '../tank/parameters.ts';
import { finding } from './findings/catalogue.ts';
import { scoringStepS, shareOfRows } from './free-run.ts';
import { withInflow } from './refined/replay.ts';
import type { FitRequest } from './result.ts';
import { screenLogs } from './screening/screen.ts';

/** What a model is asked to predict: it is given power and metered flow, so unmetered draws are cut out. */
export interface HeldOut {
  grids: Stretch[];
  /** The share of the held-out rows that lie in `grids`. */
  share: number;
  hasDraws: boolean;
  findings: Finding[];
}

/** A span that is held out of a fitted log is excluded there, so it is not the same. */
function hasSameReadings(fitted: Log, heldOut: Log): boolean {
  const [first, second] = [fitted, heldOut].map(({ sensors }) => sensors.at(0)?.temperatureC ?? new Float64Array());
  return (
    fitted.exclusions.length === 0 &&
    first.length === second.length &&
    first.every((valueC, row) => Object.is(valueC, second[row]))
  );
}

export function heldOutData(request: FitRequest, tank: LayeredParameters | undefined): HeldOut | undefined {
  const { logs, validationLogs = [], volumeM3, method, inletC } = request;
  if (validationLogs.length === 0) return undefined;
  const { stretches, findings } = screenLogs(validationLogs, volumeM3, {
    draws: method === 'ols' ? 'none' : 'metered',
    inletC,
    heatPump: tank?.heatPump !== undefined,
  });
  const faults = findings.filter(({ severity }) => severity === 'fail').map(({ message }) => message);
  if (stretches.length === 0) faults.push('The held-out log has no unbroken stretch to score.');
  if (validationLogs.some((held) => logs.some((log) => hasSameReadings(log, held)))) {
    faults.push('A held-out log is also among the fitted ones, so its score is no test.');
  }
  return {
    grids: stretches.map((stretch) => onGrid(withInflow(stretch, tank), scoringStepS(request))),
    share: shareOfRows(stretches, validationLogs),
    hasDraws:
      stretches.some(({ isEveryday }) => isEveryday) ||
      findings.some(({ code }) => code === 'metered-draw' || code === 'unmetered-draw'),
    findings: faults.length > 0 ? [finding('validation-unusable', faults.join(' '), [])] : [],
  };
}
