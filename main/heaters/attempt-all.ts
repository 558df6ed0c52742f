/** Tries every step, and only then fails with the first error: one dead device must not leave another's element on. */
export async function attemptAll(steps: (() => Promise<unknown>)[]): Promise<void> {
  const outcomes = await Promise.allSettled(steps.map((step) => step()));
  for (const outcome of outcomes) if (outcome.status === 'rejected') throw outcome.reason;
}
