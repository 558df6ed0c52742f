import * as z from 'zod';
import { UNIT_SYSTEMS } from '../../tank/units.ts';
import { call, noInput } from './define.ts';

export const preferencesSchema = z.object({
  units: z.enum(UNIT_SYSTEMS),
  technician: z.string().max(200),
  colorScheme: z.enum(['system', 'light', 'dark']),
});
export type Preferences = z.output<typeof preferencesSchema>;

const LARGEST_IMAGE_BYTES = 50 * 2 ** 20;

export const APP_CALLS = {
  getPreferences: call(noInput).returns<Preferences>(),
  setPreferences: call(preferencesSchema.partial()).returns<Preferences>(),
  /** What was typed and not yet saved, as JSON text by key. */
  readDrafts: call(noInput).returns<Record<string, string>>(),
  /** Null forgets the draft. */
  keepDraft: call(z.object({ key: z.string().max(10_000), json: z.string().nullable() })).returns<void>(),
  /** Gives the path, or null where the user cancelled. */
  saveImage: call(
    z.object({
      name: z.string().max(300),
      format: z.enum(['png', 'svg']),
      bytes: z.instanceof(Uint8Array).refine((bytes) => bytes.length <= LARGEST_IMAGE_BYTES, 'the image is too large'),
    }),
  ).returns<string | null>(),
  /** `kept` is false where the machine has no keyring, so that the secret lasts only until the app quits. */
  setSecret: call(z.object({ name: z.string().min(1).max(2000), value: z.string().max(10_000) })).returns<{
    kept: boolean;
  }>(),
};
