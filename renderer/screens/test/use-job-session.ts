import { useEffect, useRef } from 'react';
import type { SessionView } from '../../../shared/api/desktop/session.ts';
import { useLiveSession } from '../../app/live-session.tsx';
import { useJob } from '../../app/workspace.ts';
import { type Action, useAction } from '../../hooks/use-action.ts';

/** The open job's connection. With `reconnect`, a job that has a heater is connected to it again, once. */
export function useJobSession(reconnect: boolean): { session: SessionView | undefined; connecting: Action<'connect'> } {
  const { folder, job } = useJob();
  const live = useLiveSession().session;
  const connecting = useAction('connect');
  const session = live?.folder === folder ? live : undefined;
  const tried = useRef(false);
  const wanted = reconnect && job.connection !== null && live !== undefined && !session;
  const { run } = connecting;
  useEffect(() => {
    if (!wanted || tried.current) return;
    tried.current = true;
    void run({ folder });
  }, [wanted, folder, run]);
  return { session, connecting };
}
