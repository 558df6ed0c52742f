import * as z from 'zod';

/** One IPC call: the parser of its argument, and the type of its result. */
export interface Call<Schema extends z.ZodType = z.ZodType, Result = unknown> {
  input: Schema;
  /** Never set: it only carries the type. */
  result?: Result;
}

/** `call(z.object({ ... })).returns<Result>()` */
export function call<Schema extends z.ZodType>(input: Schema): { returns<Result>(): Call<Schema, Result> } {
  return { returns: () => ({ input }) };
}

export type ResultOf<Declared> = Declared extends Call<z.ZodType, infer Result> ? Result : never;

export const noInput = z.object({});

/** A job's handle is its folder. */
export const inJob = z.object({ folder: z.string().min(1).max(4096) });
