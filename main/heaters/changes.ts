/** Lets a call wait for something that a device will report in its own time. */
export class Changes {
  private readonly listeners = new Set<() => void>();

  announce(): void {
    for (const listener of this.listeners) listener();
  }

  /** Resolves with false where the condition still fails after `timeoutMs` of real time. */
  until(condition: () => boolean, timeoutMs: number): Promise<boolean> {
    if (condition()) return Promise.resolve(true);
    return new Promise((resolve) => {
      const finish = (): void => {
        clearTimeout(timer);
        this.listeners.delete(check);
        resolve(condition());
      };
      const check = (): void => {
        if (condition()) finish();
      };
      const timer = setTimeout(() => setImmediate(finish), timeoutMs);
      this.listeners.add(check);
    });
  }
}
