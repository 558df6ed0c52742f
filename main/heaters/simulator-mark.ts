import * as z from 'zod';
import { UserError } from '../../shared/errors.ts';
import type { RemoteSimulator } from './device.ts';

export const HIGHEST_SPEED = 1_000_000;

/** Real time for which a simulator waits for a client that is setting its pace. */
export const HOLD_MS = 2000;

const markSchema = z.object({ simulated: z.literal(true), speed: z.number().positive(), timeMs: z.number() });

/** How `tankfit simulate` says, over every link, that it is simulated and what time it has. */
export type SimulatorMark = z.output<typeof markSchema>;

/** Undefined for a real device. `pace` sends a time to the simulator and returns the mark that it answers with. */
export function simulatorFrom(mark: unknown, pace: (epochMs: number) => Promise<unknown>): RemoteSimulator | undefined {
  const first = markSchema.safeParse(mark).data;
  if (!first) return undefined;
  return {
    speed: first.speed,
    startMs: first.timeMs,
    keepPace: async (epochMs) => {
      const next = markSchema.safeParse(await pace(epochMs)).data;
      if (!next) throw new UserError('unreachable', 'The device no longer says that it is simulated. Connect again.');
      return next.timeMs;
    },
  };
}
