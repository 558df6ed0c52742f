type Queue = <Result>(work: () => Promise<Result>) => Promise<Result>;

/** Runs work in the order asked, each piece after the last has ended, whether or not that failed. */
export function oneAtATime(): Queue {
  let last: Promise<unknown> = Promise.resolve();
  return (work) => {
    const result = last.then(work);
    last = result.catch(() => undefined);
    return result;
  };
}
