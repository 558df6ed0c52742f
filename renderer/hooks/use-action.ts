import { useCallback, useEffect, useRef, useState } from 'react';
import type { CallInput, CallName, CallResult } from '../../shared/api/desktop/calls.ts';
import { type Failure, toFailure } from '../../shared/errors.ts';
import type { Progress } from '../../shared/progress.ts';
import { onDraftChange } from '../app/draft-store.ts';
import { callMain } from '../app/main-process.ts';

interface ActionState<Result> {
  data?: Result;
  /** Not set by a cancellation. It was about what had been typed then, so it goes when a draft changes. */
  failure?: Failure;
  busy: boolean;
  progress?: Progress;
}

export interface Action<Name extends CallName> extends ActionState<CallResult<Name>> {
  /** Never rejects: gives undefined where the call failed or was cancelled. A new run cancels the last. */
  run(input: CallInput<Name>): Promise<CallResult<Name> | undefined>;
  cancel(): void;
}

/** A call that the user sets off. Leaving the screen cancels it, if its handler heeds the signal. */
export function useAction<Name extends CallName>(name: Name): Action<Name> {
  const [state, setState] = useState<ActionState<CallResult<Name>>>({ busy: false });
  const latest = useRef<AbortController>(undefined);
  const cancel = useCallback(() => latest.current?.abort(), []);
  useEffect(() => cancel, [cancel]);
  useEffect(() => onDraftChange(() => setState((last) => (last.failure ? { busy: false } : last))), []);

  const run = useCallback(
    async (input: CallInput<Name>) => {
      cancel();
      const mine = new AbortController();
      latest.current = mine;
      const show = (next: ActionState<CallResult<Name>>): void => {
        if (latest.current === mine) setState(next);
      };
      show({ busy: true });
      try {
        const data = await callMain(name, input, {
          signal: mine.signal,
          onProgress: (progress) => show({ busy: true, progress }),
        });
        show({ busy: false, data });
        return data;
      } catch (error) {
        const failure = toFailure(error);
        show({ busy: false, failure: failure.kind === 'cancelled' ? undefined : failure });
        return undefined;
      }
    },
    [name, cancel],
  );
  return { ...state, run, cancel };
}
