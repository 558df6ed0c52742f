import { keepPreviousData, skipToken, useIsFetching, useQuery as useTanStackQuery } from '@tanstack/react-query';
import { useCallback, useState } from 'react';
import type { CallInput, CallName, CallResult } from '../../shared/api/desktop/calls.ts';
import { type Failure, toFailure } from '../../shared/errors.ts';
import type { Progress } from '../../shared/progress.ts';
import { askMain } from '../app/main-process.ts';
import { queryClient } from '../app/query-client.ts';

/** A failure is an answer too, so that it stays on screen while the call is tried again. */
export interface Answer<Result> {
  /** The last result, kept while the next one loads and after a failed poll. */
  data?: Result;
  failure?: Failure;
}

export interface Query<Result> extends Answer<Result> {
  /** There is no answer for this input yet. */
  loading: boolean;
  /** `data` is from before the last action or for an earlier input, and its successor is on its way. */
  outdated: boolean;
  progress?: Progress;
  reload(): Promise<void>;
}

/**
 * Makes a call on mounting, whenever its input changes and after every action; not at all while the input is null.
 * The call must change nothing.
 */
export function useQuery<Name extends CallName>(
  name: Name,
  input: CallInput<Name> | null,
  { pollMs }: { pollMs?: number } = {},
): Query<CallResult<Name>> {
  type Result = CallResult<Name>;
  const [progress, setProgress] = useState<Progress>();
  const queryKey = [name, input];
  const ask = async (asked: CallInput<Name>, signal: AbortSignal): Promise<Answer<Result>> => {
    setProgress(undefined);
    try {
      return {
        data: await askMain(name, asked, { signal, onProgress: (next) => signal.aborted || setProgress(next) }),
      };
    } catch (error) {
      const last = pollMs ? queryClient.getQueryData<Answer<Result>>(queryKey)?.data : undefined;
      return { data: last, failure: toFailure(error) };
    }
  };
  const query = useTanStackQuery<Answer<Result>>({
    queryKey,
    queryFn: input === null ? skipToken : ({ signal }) => ask(input, signal),
    placeholderData: input === null ? undefined : keepPreviousData,
    refetchInterval: pollMs,
  });
  const { data, failure } = query.data ?? {};
  const inputJson = JSON.stringify(input);
  const reload = useCallback(
    () => queryClient.invalidateQueries({ queryKey: [name, JSON.parse(inputJson)], exact: true }),
    [name, inputJson],
  );
  const loading = input !== null && (query.isPending || query.isPlaceholderData);
  return {
    data,
    failure: loading ? undefined : failure,
    loading,
    outdated: data !== undefined && (loading || query.isStale),
    progress,
    reload,
  };
}

/** Whether anything on screen is being asked for again after an action. */
export const useIsRefreshing = (): boolean => useIsFetching({ predicate: ({ state }) => state.isInvalidated }) > 0;
