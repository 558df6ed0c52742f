// A live-in test in the tests' own house, by the same decisions as the controller's and with the same log of a row a minute.
import { controllerLogs } from '../../shared/refit/controller-logs.ts';
import { estimatesOf } from '../../shared/refit/estimates.ts';
import { fitInService } from '../../shared/refit/fit-in-service.ts';
import { isLiveInFitDue, liveInNeeds, withLiveInFit } from '../../shared/refit/live-in.ts';
import { ControlledHouse } from './control-loop.ts';

/** A controlled house that keeps the controller's log. */
export class LoggedHouse extends ControlledHouse {
  rows = [];

  get nowS() {
    return this.readings.timeS;
  }

  minute() {
    const { timeS, temperaturesC, ambientC } = this.readings;
    const powerW = { lower: 0, upper: 0 };
    for (let doneS = 0; doneS < 60; doneS += this.stepS) {
      this.step();
      for (const element of ['lower', 'upper'])
        powerW[element] += ((this.readings.powerW ?? this.powerW)[element] * this.stepS) / 60;
    }
    const probesC = this.house.spec.fitted.map((role) => temperaturesC[role]);
    this.rows.push([timeS, ...probesC, powerW.lower, powerW.upper, ambientC ?? null]);
  }

  /** Runs on, and gives the logs of that time. */
  log(hours) {
    const fromS = this.nowS;
    for (let minute = 0; minute < 60 * hours; minute++) this.minute();
    return this.logsSince(fromS);
  }

  logsSince(fromS) {
    const probes = this.house.spec.fitted.map((role) => `T_${role}_C`);
    const columns = ['time_s', ...probes, 'P_lower_W', 'P_upper_W', 'T_ambient_C'];
    return controllerLogs({ columns, firstRow: 0, rows: this.rows.filter(([timeS]) => timeS >= fromS) }, this.setup);
  }
}

/** Gives the test's record and its last model, after `hours` at most. */
export function liveIn(run, { hours = 72, fit = fitInService, onMinute = () => undefined } = {}) {
  const startS = run.nowS;
  let test = { jobId: 'job', confirmed: [], state: 'running', startS, endS: null, loggedS: 0, fits: [] };
  let model = null;
  while (test.state === 'running' && test.loggedS < 3600 * hours) {
    run.setup.liveIn = liveInNeeds(test, run.setup);
    run.minute();
    onMinute(run);
    test.loggedS += 60;
    if (!isLiveInFitDue(test, run.state.law.liveIn?.lastEndedS ?? null)) continue;
    const fitted = fit(run.logsSince(startS), run.setup, run.nowS);
    model = fitted.model;
    const [atS, estimates] = [run.nowS, model ? estimatesOf(model) : {}];
    test = withLiveInFit(test, { atS, loggedS: test.loggedS, estimates, refusal: fitted.refusal }, run.setup);
  }
  run.setup.liveIn = null;
  return { test, model };
}
