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
