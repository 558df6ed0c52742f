import type { Finding } from '../log/finding.ts';
import { describeNotice, notice } from '../notices/notice.ts';
import { DISPLAY_UNITS } from '../tank/display.ts';
import type { ModelFile, ModelKey } from './schema.ts';

const STALE_CODE = 'fit-stale';

/** The file as it leaves a job that has changed since the fit: it says so, and no model in it passes. */
export function markedStale(file: ModelFile, because: string[]): ModelFile {
  if (because.length === 0) return file;
  const { title, message, nextStep } = describeNotice(
    notice(STALE_CODE, { values: { because } }),
    DISPLAY_UNITS.metric,
  );
  const finding: Finding = { code: STALE_CODE, severity: 'warn', message: `${title}. ${message}`, nextStep };
  const marked = <Key extends ModelKey>(key: Key): ModelFile[Key] => {
    const model = file[key];
    return (
      model && { ...model, verdict: model.verdict === 'fail' ? 'fail' : 'warn', findings: [finding, ...model.findings] }
    );
  };
  return { ...file, oneNode: marked('oneNode'), threeNode: marked('threeNode'), findings: [finding, ...file.findings] };
}

/** What `markedStale` wrote, if anything. */
export const staleWarning = ({ findings }: ModelFile): string | undefined =>
  findings.find(({ code }) => code === STALE_CODE)?.message;
