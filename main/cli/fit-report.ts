import { energyText, heatPumpRows } from '../../shared/identify/heat-pump/figures.ts';
import type { FitResult, HeatPumpFit } from '../../shared/identify/result.ts';
import {
  dailyUseText,
  parameterRows,
  scoreText,
  summariseFit,
  whyUndetermined,
} from '../../shared/identify/summary.ts';
import { MODEL_NAMES, type ModelKey } from '../../shared/model-file/model-keys.ts';
import { type DisplayUnits, formatDuration } from '../../shared/tank/display.ts';
import { printLine, printTable } from './output.ts';

function printModel(result: FitResult, key: ModelKey, units: DisplayUnits): void {
  const model = result[key];
  printLine(`\nThe ${MODEL_NAMES[key]} model: ${model ? model.verdict.toUpperCase() : 'not determined'}`);
  if (!model) {
    printLine(`  ${whyUndetermined(key, result.findings)}`);
    return;
  }
  printTable([
    ['', '', 'Value', '95% interval'],
    ...parameterRows(model, units, result.fixed).map(({ name, label, value, interval }) => [
      `  ${name}`,
      label,
      value,
      interval,
    ]),
  ]);
  if (result.method !== 'label' || model.rmseK !== null) printLine(`  Free-running error: ${scoreText(model, units)}`);
}

function printHeatPump(pump: HeatPumpFit, units: DisplayUnits): void {
  printLine('\nThe heat pump');
  printTable([
    ['', 'Value', '95% interval'],
    ...heatPumpRows(pump, units).map(({ label, value, interval }) => [`  ${label}`, value, interval]),
  ]);
  printLine(`  Into the water in ${formatDuration(pump.energy.durationS)}: ${energyText(pump.energy, 'in')}`);
  printLine(`  Where it went: ${energyText(pump.energy, 'out')}`);
}

/** A fit for a person to read: the verdict first, then the numbers, then the findings. */
export function printFitReport(result: FitResult, units: DisplayUnits): void {
  const { verdict, headline, reason, nextStep } = summariseFit(result);
  printLine(`${verdict.toUpperCase()}: ${headline}`);
  if (reason) printLine(reason);
  printLine(`Next: ${nextStep}`);
  if (result.heatPump) printHeatPump(result.heatPump, units);
  else for (const key of ['threeNode', 'oneNode'] as const) printModel(result, key, units);
  if (result.layered?.rmseK != null) printLine(`\nError of the layered fit: ${scoreText(result.layered, units)}`);
  if (result.draws?.dailyL) printLine(`Hot water drawn: ${dailyUseText(result.draws, units)}`);
  if (result.findings.length > 0) printLine('\nFindings');
  for (const { severity, code, model, message, nextStep } of result.findings) {
    printLine(
      `  ${severity.toUpperCase()} ${code}${model ? ` (${MODEL_NAMES[model]})` : ''}: ${message}\n    Next: ${nextStep}`,
    );
  }
}
