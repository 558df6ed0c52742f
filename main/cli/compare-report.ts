import type { Comparison } from '../../shared/identify/compare/compare.ts';
import { describeScores, SENSOR_COLUMNS, scoreCells } from '../../shared/identify/compare/score-table.ts';
import { fixedParameters } from '../../shared/identify/fixed.ts';
import { parameterRows } from '../../shared/identify/summary.ts';
import { asJudged } from '../../shared/model-file/as-judged.ts';
import { MODEL_NAMES, type ModelFile, type ModelKey } from '../../shared/model-file/schema.ts';
import type { DisplayUnits } from '../../shared/tank/display.ts';
import { printLine, printTable } from './output.ts';

export interface ComparedFit {
  id: string;
  name: string;
  model: ModelFile;
  staleBecause: string[];
}

function modelRows(fits: ComparedFit[], key: ModelKey, units: DisplayUnits): string[][] {
  const models = fits.map(({ model }) => asJudged(model)[key]);
  const columns = models.map((model, index) =>
    model ? parameterRows(model, units, fixedParameters(fits[index].model.settings)) : [],
  );
  const names = columns.find((rows) => rows.length > 0) ?? [];
  return [
    [`The ${MODEL_NAMES[key]} model`, ...models.map((model) => model?.verdict.toUpperCase() ?? 'not determined')],
    ...names.map(({ name, label }, row) => [
      `  ${label}, ${name}`,
      ...columns.map((rows) => (rows.length > 0 ? `${rows[row].value} (${rows[row].interval})` : '–')),
    ]),
    ['  Own free-running error', ...models.map((model) => units.difference.format(model?.rmseK))],
  ];
}

/** The Compare screen's two tables. */
export function printComparison(fits: ComparedFit[], comparison: Comparison | undefined, units: DisplayUnits): void {
  printTable([
    ['Value (95% interval)', ...fits.map(({ name }) => name)],
    ...modelRows(fits, 'threeNode', units),
    ...modelRows(fits, 'oneNode', units),
    ['Error of the layered fit', ...fits.map(({ model }) => units.difference.format(model.layered?.rmseK))],
  ]);
  for (const { name, staleBecause } of fits.filter(({ staleBecause }) => staleBecause.length > 0)) {
    printLine(`"${name}" is out of date: ${staleBecause.join(' and ')}.`);
  }
  if (!comparison) {
    printLine('\nTo score the models, give a log as well.');
    return;
  }
  printLine(`\n${describeScores(comparison)}`);
  printTable([
    ['', '', 'Outlet', 'Stored', ...SENSOR_COLUMNS.map(({ sensor }) => sensor)],
    ['Model', 'Verdict', 'side', 'heat', ...SENSOR_COLUMNS.map(({ phase }) => phase)],
    ...comparison.scores.map((score) => [score.label, score.verdict?.toUpperCase() ?? '', ...scoreCells(score, units)]),
  ]);
  printLine('\nA small error does not make a model fit for control. Go by the verdict first.');
}
