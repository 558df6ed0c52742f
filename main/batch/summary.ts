import { type CsvValue, csvText } from '../../shared/csv.ts';
import type { Failure } from '../../shared/errors.ts';
import type { FitResult, Verdict } from '../../shared/identify/result.ts';
import { summariseFit } from '../../shared/identify/summary.ts';
import { MODEL_NAMES, type ModelKey } from '../../shared/model-file/schema.ts';
import type { DisplayUnits } from '../../shared/tank/display.ts';
import { THREE_NODE_NAMES, totalLossWPerK } from '../../shared/tank/parameters.ts';

export interface TankOutcome {
  tank: string;
  logs: string[];
  /** The recommended model's verdict; `error` where the tank could not be read. */
  verdict: Verdict | 'error';
  model: ModelKey | null;
  message: string;
  /** What `tankfit fit --json` prints. */
  result: FitResult | null;
  modelFile: string | null;
}

export function fittedOutcome(tank: string, logs: string[], result: FitResult, modelPath?: string): TankOutcome {
  const { verdict, model, reason, headline } = summariseFit(result);
  return { tank, logs, verdict, model, message: reason ?? headline, result, modelFile: modelPath ?? null };
}

export function failedOutcome(tank: string, logs: string[], { message }: Failure): TankOutcome {
  return { tank, logs, verdict: 'error', model: null, message, result: null, modelFile: null };
}

function fittedLossWPerK(result: FitResult | null): number | undefined {
  const parameters = result?.threeNode?.parameters;
  return result?.heatPump?.UA ?? (parameters && totalLossWPerK(parameters));
}

export function summaryCsv(outcomes: TankOutcome[]): string {
  const header = [
    ...['tank', 'verdict', 'model', 'three_node_verdict'],
    ...THREE_NODE_NAMES.map((name) => `${name}_${name.startsWith('V') ? 'm3' : 'W_K'}`),
    ...['UA_W_K', 'UA_low_W_K', 'UA_high_W_K', 'three_node_rmse_K'],
    ...['one_node_verdict', 'V_m3', 'U_W_K', 'one_node_rmse_K', 'layered_rmse_K', 'findings', 'message'],
    ...['mean_cop', 'fitted_share', 'daily_L'],
  ];
  const rows = outcomes.map(({ tank, verdict, model, message, result }): CsvValue[] => {
    const { oneNode, threeNode, layered, heatPump, findings = [] } = result ?? {};
    const lossInterval = (heatPump ?? threeNode)?.intervals.UA;
    return [
      ...[tank, verdict, model, threeNode?.verdict],
      ...THREE_NODE_NAMES.map((name) => threeNode?.parameters[name]),
      ...[fittedLossWPerK(result), lossInterval?.[0], lossInterval?.[1], threeNode?.rmseK],
      ...[oneNode?.verdict, oneNode?.parameters.V, oneNode?.parameters.U, oneNode?.rmseK, layered?.rmseK],
      ...[[...new Set(findings.map(({ code }) => code))].join(' '), message],
      ...[heatPump?.meanCop, (layered ?? threeNode ?? oneNode)?.fittedShare, result?.draws?.dailyL],
    ];
  });
  return csvText([header, ...rows]);
}

export function summaryTable(outcomes: TankOutcome[], { volume, conductance }: DisplayUnits): string[][] {
  const rows = outcomes.map(({ tank, verdict, model, result }) => [
    ...[tank, verdict, model === null ? '–' : MODEL_NAMES[model]],
    ...(['V_l', 'V_m', 'V_u'] as const).map((name) => volume.format(result?.threeNode?.parameters[name])),
    conductance.format(fittedLossWPerK(result)),
    volume.format(result?.oneNode?.parameters.V),
    conductance.format(result?.oneNode?.parameters.U),
  ]);
  return [['Tank', 'Verdict', 'Use', 'V_l', 'V_m', 'V_u', 'UA', 'One-node V', 'One-node U'], ...rows];
}
