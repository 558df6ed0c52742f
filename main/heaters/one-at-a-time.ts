export type Queue = <Result>(work: () => Promise<Result>) => Promise<Result>;

/** Runs work in the order asked, so that an "on" can never overtake the "off" that followed it. */
export function oneAtATime(): Queue {
  let last: Promise<unknown> = Promise.resolve();
  return (work) => {
    const result = last.then(work);
    last = result.catch(() => undefined);
    return result;
  };
}

/** Tries every step, and only then fails with the first error: one dead device must not leave another's element on. */
export async function attemptAll(steps: (() => Promise<unknown>)[]): Promise<void> {
  const outcomes = await Promise.allSettled(steps.map((step) => step()));
  for (const outcome of outcomes) if (outcome.status === 'rejected') throw outcome.reason;
}
