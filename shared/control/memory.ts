import * as z from 'zod';
import { lawStateSchema } from './laws/state.ts';
import { relayStateSchema } from './relays/rules.ts';

/** What the control step has learned and must not forget in a restart. Its belief is soon found again from the probes. */
export const controlMemorySchema = z.object({
  policy: lawStateSchema,
  /** Without it, each restart would grant a faulty probe's element fresh heat. */
  relays: relayStateSchema.optional(),
  thermostatOpensAtC: z.number().nullable().optional(),
  thermostatGuards: z.boolean().optional(),
});
export type ControlMemory = z.output<typeof controlMemorySchema>;
