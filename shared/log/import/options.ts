import * as z from 'zod';
import { DAY_S } from '../../time.ts';
import { HEATER_KINDS } from '../log.ts';
import { DATE_ORDERS, DECIMAL_MARKS, MAPPED_ROLES } from './choices.ts';

const mappingSchema = z.object({
  role: z.enum(MAPPED_ROLES),
  /** A column's name, its number from 1, or an entity of a long table. */
  column: z.string().min(1).max(2000),
  unit: z.string().max(20).optional(),
  /** Set where this only holds a guess in place, and is not the user's word. */
  guessedFrom: z.enum(['name', 'data']).optional(),
});
export type Mapping = z.output<typeof mappingSchema>;

const rowFilterSchema = z.object({ column: z.string().min(1).max(2000), value: z.string().max(2000) });
export type RowFilter = z.output<typeof rowFilterSchema>;

/** Whatever the user has settled. The importer guesses the rest, or asks. */
export const importOptionsSchema = z.object({
  map: z.array(mappingSchema).max(2000).optional(),
  /** Reads only the rows that have, in each column named, one of the values given for it. */
  where: z.array(rowFilterSchema).max(1000).optional(),
  /** The room temperature: one for all files, or one a file. */
  ambientC: z.array(z.number().min(-40).max(100)).max(1000).optional(),
  /** Each element's rating, for on/off columns and for logs without power. */
  elementPowerW: z.number().min(50).max(50_000).optional(),
  /** What the power feeds. */
  source: z.enum(HEATER_KINDS).optional(),
  /** On one meter: whether the compressor runs on while an element does. */
  together: z.boolean().optional(),
  dateOrder: z.enum(DATE_ORDERS).optional(),
  /** For times that name no zone themselves. */
  timeZone: z.string().max(100).optional(),
  decimalMark: z.enum(DECIMAL_MARKS).optional(),
  /** The workbook sheet to read. */
  sheet: z.string().max(200).optional(),
  /** The time between rows, for a file without a time column. */
  intervalS: z.number().positive().max(DAY_S).optional(),
  /** The files come from a simulator, so their model must never go to a real heater. */
  simulated: z.boolean().optional(),
});
export type ImportOptions = z.output<typeof importOptionsSchema>;
