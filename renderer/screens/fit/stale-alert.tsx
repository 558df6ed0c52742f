import type { ReactNode } from 'react';
import type { JobFit } from '../../../shared/job/saved-fit.ts';
import { notice } from '../../../shared/notices/notice.ts';
import { NoticeAlert } from '../../components/notice-alert.tsx';

/** Shows nothing while the fit matches its job. The children are its buttons. */
export function StaleAlert({ fit, children }: { fit: Pick<JobFit, 'staleBecause'>; children?: ReactNode }): ReactNode {
  if (fit.staleBecause.length === 0) return null;
  return <NoticeAlert notice={notice('fit-stale', { values: { because: fit.staleBecause } })}>{children}</NoticeAlert>;
}
