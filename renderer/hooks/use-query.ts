import { useCallback, useEffect, useState } from 'react';
import type { CallInput, CallName, CallResult } from '../../shared/api/desktop/calls.ts';
import { type Failure, toFailure } from '../../shared/errors.ts';
import type { Progress } from '../../shared/progress.ts';
import { callMain } from '../app/main-process.ts';

export interface Query<Result> {
  /** The last result, kept while the next one loads and after a failed poll. */
  data?: Result;
  failure?: Failure;
  loading: boolean;
  progress?: Progress;
  reload(): void;
}

/** Makes a call on mounting and whenever its JSON input changes; not at all while the input is null. */
export function useQuery<Name extends CallName>(
  name: Name,
  input: CallInput<Name> | null,
  { pollMs }: { pollMs?: number } = {},
): Query<CallResult<Name>> {
  const [state, setState] = useState<Omit<Query<CallResult<Name>>, 'reload'>>({ loading: input !== null });
  const [round, setRound] = useState(0);
  const inputJson = JSON.stringify(input);

  // biome-ignore lint/correctness/useExhaustiveDependencies: `round` is there to run the call again
  useEffect(() => {
    const asked: CallInput<Name> | null = JSON.parse(inputJson);
    setState(({ data }) => (asked === null ? { loading: false } : { data, loading: true }));
    if (asked === null) return undefined;
    const leaving = new AbortController();
    const { signal } = leaving;
    let timer: number | undefined;
    const ask = async (): Promise<void> => {
      try {
        const data = await callMain(name, asked, {
          signal,
          onProgress: (progress) => signal.aborted || setState((last) => ({ ...last, progress })),
        });
        if (!signal.aborted) setState({ data, loading: false });
      } catch (error) {
        if (!signal.aborted)
          setState(({ data }) => ({ data: pollMs ? data : undefined, failure: toFailure(error), loading: false }));
      }
      if (pollMs && !signal.aborted) timer = window.setTimeout(ask, pollMs);
    };
    void ask();
    return () => {
      leaving.abort();
      clearTimeout(timer);
    };
  }, [name, inputJson, pollMs, round]);

  return { ...state, reload: useCallback(() => setRound((last) => last + 1), []) };
}
