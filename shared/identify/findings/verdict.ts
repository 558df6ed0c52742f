import type { Finding } from '../../log/finding.ts';
import type { FitResult, Verdict } from '../result.ts';

export function verdictOf(findings: Finding[]): Verdict {
  if (findings.some(({ severity }) => severity === 'fail')) return 'fail';
  return findings.some(({ severity }) => severity === 'warn') ? 'warn' : 'pass';
}

/** The model to install: three nodes save more, so they win wherever they are usable. A heat pump has none. */
export function recommendedModel(
  result: Pick<FitResult, 'oneNode' | 'threeNode' | 'heatPump'>,
): 'oneNode' | 'threeNode' | null {
  if (result.heatPump) return null;
  return (['threeNode', 'oneNode'] as const).find((key) => result[key] && result[key].verdict !== 'fail') ?? null;
}

const SEVERITY_RANK: Record<Finding['severity'], number> = { fail: 0, warn: 1, info: 2 };

export function gravestFirst<Item extends Pick<Finding, 'severity'>>(findings: Item[]): Item[] {
  return findings.toSorted((first, second) => SEVERITY_RANK[first.severity] - SEVERITY_RANK[second.severity]);
}

/** The findings about the data, and those about this model. */
export function findingsFor(model: 'oneNode' | 'threeNode', findings: Finding[]): Finding[] {
  return findings.filter((finding) => (finding.model ?? model) === model);
}
