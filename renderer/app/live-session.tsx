import { createContext, type ReactNode, useContext, useEffect, useMemo, useState } from 'react';
import type { SessionView } from '../../shared/api/desktop/session.ts';
import type { ChecklistId } from '../../shared/procedure/vocabulary.ts';
import { useQuery } from '../hooks/use-query.ts';
import { refreshQueries } from './query-client.ts';

interface LiveSession {
  /** Null with nothing connected; undefined until that is known. It may belong to a job that is not the open one. */
  session: SessionView | null | undefined;
  /** What the installer has ticked for this heater, so that nothing is asked twice. */
  confirmed: ChecklistId[];
  setConfirmed(confirmed: ChecklistId[]): void;
}

const POLL_MS = 300;
const LiveContext = createContext<LiveSession>({ session: undefined, confirmed: [], setConfirmed: () => undefined });

export const useLiveSession = (): LiveSession => useContext(LiveContext);

export function LiveSessionProvider({ children }: { children: ReactNode }): ReactNode {
  const { data: session } = useQuery('viewSession', {}, { pollMs: POLL_MS });
  const heater = `${session?.folder} ${session?.status.heater.id}`;
  const [ticked, setTicked] = useState<{ heater: string; ids: ChecklistId[] }>();

  // biome-ignore lint/correctness/useExhaustiveDependencies: the station writes job.json whenever one of these changes
  useEffect(() => void refreshQueries(), [heater, session?.status.state, session?.status.heaterLeftOff]);

  const live = useMemo(
    () => ({
      session,
      confirmed: ticked?.heater === heater ? ticked.ids : [],
      setConfirmed: (ids: ChecklistId[]) => setTicked({ heater, ids }),
    }),
    [session, ticked, heater],
  );
  return <LiveContext value={live}>{children}</LiveContext>;
}
