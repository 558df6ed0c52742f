import { describeScoredDays } from '../../shared/study/calendar.ts';
import { describeStudyTank } from '../../shared/study/describe-tank.ts';
import type { EverydayResult } from '../../shared/study/everyday-study.ts';
import { COLD_UNDER_BAND_K } from '../../shared/study/meter.ts';
import { CONTROLLER_NAMES, type StudyRun } from '../../shared/study/runs.ts';
import { LEARNING_DAYS } from '../../shared/study/scenario.ts';
import type { StudyResult } from '../../shared/study/study.ts';
import { verdict } from '../../shared/study/verdict.ts';
import { DISPLAY_UNITS } from '../../shared/tank/display.ts';
import { printLine, printTable } from './output.ts';

const fixed = (value: number | null | undefined, decimals: number): string => value?.toFixed(decimals) ?? '-';

function printRuns(title: string, runs: StudyRun[], currency: string): void {
  if (runs.length === 0) return;
  const scaled = runs[0].forecastScale !== undefined;
  printLine(`\n${title}`);
  printTable([
    [
      scaled ? 'Forecast x' : 'gal/day',
      'Controller',
      `Cost ${currency}`,
      'Saving %',
      'Cold %',
      'Closures',
      'kWh',
      'kWh drawn',
      `${currency}/kWh`,
      `${currency}/kWh drawn`,
      'Outlet °C 10/50/90%',
    ],
    ...runs.map((run) => [
      String(run.forecastScale ?? run.gallons),
      CONTROLLER_NAMES[run.variant ?? run.controller],
      fixed(run.cost, 2),
      fixed(run.savingPercent, 1),
      fixed(run.coldPercent, 1),
      fixed(run.switchings, 0),
      fixed(run.energyKWh, 2),
      fixed(run.drawnKWh, 2),
      fixed(run.costPerKWh, 3),
      fixed(run.costPerKWhDrawn, 3),
      [run.outletC?.p10, run.outletC?.p50, run.outletC?.p90].map((outletC) => fixed(outletC, 1)).join(' / '),
    ]),
  ]);
}

export function printStudy(result: StudyResult): void {
  const { tank, tuning, forecast, days, band, currency, forecastSweep } = result;
  const subject = tank.plantFrom === 'paper' ? "the paper's tank" : 'this tank';
  printLine(`A simulation, not a measurement: ${days} days of ${subject}, ${tuning} tuning, ${forecast} forecast.`);
  printLine(describeStudyTank(tank, DISPLAY_UNITS.metric));
  printRuns(`Scored: ${describeScoredDays(result)}`, result.runs, currency);
  printRuns('Baselines', result.baselines, currency);
  printRuns('Water use sweep', result.usageSweep, currency);
  printRuns(`Forecast error sweep at ${forecastSweep.at(0)?.gallons} gal a day`, forecastSweep, currency);
  printRuns('One-node variants', result.variants, currency);
  printLine(`\nCold is the share of the drawn water under ${(band.lowC - COLD_UNDER_BAND_K).toFixed(1)} °C.`);
  for (const note of result.notes) printLine(note);
  printLine("This is the paper's study. For the controller's own law on days that differ, add --everyday.");
}

export function printEverydayStudy(result: EverydayResult): void {
  const { tank, people, seed, days, tapC, runs, baselines, currency } = result;
  const household = people === null ? "the file's draws" : `an invented household of ${people} (seed ${seed})`;
  printLine(`A simulation, not a measurement: ${days} days of ${household}.`);
  printLine(describeStudyTank(tank, DISPLAY_UNITS.metric));
  printRuns(`Scored: ${describeScoredDays(result, LEARNING_DAYS)}`, [...runs, ...baselines], currency);
  printLine(`\n${verdict(runs[runs.length - 1], baselines, currency).join('\n')}`);
  printLine(`The taps mix to ${tapC.toFixed(1)} °C, and water under that is cold.`);
  for (const note of result.notes) printLine(note);
}
