import { UserError } from '../../shared/errors.ts';
import { HIGHEST_SPEED } from '../heaters/simulator-mark.ts';

export function parsePort(text: string): number {
  if (/^\d+$/.test(text) && Number(text) <= 65_535) return Number(text);
  throw new UserError('input', `--port "${text}" is not a port. Give a number up to 65535, or 0 for any that is free.`);
}

export function parseSpeed(text: string): number {
  const speed = Number(text);
  if (speed >= 1 && speed <= HIGHEST_SPEED) return speed;
  throw new UserError('input', `--speed "${text}" is not a speed. Give a number from 1 to ${HIGHEST_SPEED}.`);
}

/** Resolves at Ctrl+C, a closed terminal or a service manager's stop. A second one ends the process at once. */
export function untilStopped(): Promise<void> {
  return new Promise((resolve) => {
    for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) process.once(signal, () => resolve());
  });
}
