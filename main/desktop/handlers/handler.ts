import type * as z from 'zod';
import type { Call, ResultOf } from '../../../shared/api/desktop/define.ts';
import type { TaskOptions } from '../../workers/tasks.ts';

/** Pass it to `runTaskInWorker` as it is, and the window gets progress and a working Cancel. */
export type CallContext = Required<TaskOptions>;

export type Handlers<Calls extends Record<string, Call>> = {
  [Name in keyof Calls]: (
    input: z.output<Calls[Name]['input']>,
    context: CallContext,
  ) => ResultOf<Calls[Name]> | Promise<ResultOf<Calls[Name]>>;
};
