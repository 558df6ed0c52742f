import * as z from 'zod';
import { DAY_S } from '../../time.ts';
import { clockTimeSchema, secondOfDay, weekdaySchema } from '../local-time.ts';

/** A leap year of quarter hours. */
export const MOST_PRICE_SLOTS = 35_136;
export const MOST_TARIFF_PERIODS = 48;
export const HIGHEST_PRICE = 100_000;

const priceSchema = z.number().min(-HIGHEST_PRICE).max(HIGHEST_PRICE);

const monthDaySchema = z
  .string()
  .regex(
    /^((0[1-9]|1[0-2])-(0[1-9]|[12]\d)|(0[13-9]|1[0-2])-30|(0[13578]|1[02])-31)$/,
    'expected a month and day such as 06-01',
  );

const periodSchema = z
  .strictObject({
    name: z.string().max(60).optional(),
    pricePerKWh: priceSchema,
    start: clockTimeSchema,
    /** Before `start`, the period runs past midnight and belongs to the day on which it starts. */
    end: clockTimeSchema,
    /** Every day where absent. */
    weekdays: z.array(weekdaySchema).min(1, 'choose at least one day').max(7).optional(),
    /** Both days count, and it may run past New Year. All year where absent. */
    season: z.strictObject({ from: monthDaySchema, to: monthDaySchema }).optional(),
  })
  .refine(({ start, end }) => start !== end && secondOfDay(start) < DAY_S, {
    path: ['end'],
    error: 'a period must have a length; a whole day is 00:00 to 24:00',
  });

const slotSchema = z.object({
  /** Unix seconds. */
  startS: z.number().min(0).max(1e10),
  durationS: z.number().min(1).max(1e8),
  pricePerKWh: priceSchema,
});

/** What a bill adds to a spot price. The amounts are per kWh and before VAT, which is charged on the sum. */
export const chargesSchema = z.strictObject({
  /** The seller's margin, and any tax per kWh. */
  feePerKWh: priceSchema.default(0),
  /** The network's charge outside every period. */
  networkPerKWh: priceSchema.default(0),
  networkPeriods: z.array(periodSchema).max(MOST_TARIFF_PERIODS).default([]),
  vatPercent: z.number().min(0).max(100).default(0),
});
export type Charges = z.output<typeof chargesSchema>;

const common = {
  version: z
    .literal([1, '1'], {
      error: ({ input }) =>
        Number(input) > 1 ? 'this tariff comes from a newer TankFit; update this one' : 'expected 1',
    })
    .transform((): 1 => 1)
    .default(1),
  name: z.string().max(200).optional(),
  /** Only a label. */
  currency: z.string().min(1).max(5).default('$'),
};

const timeOfUseSchema = z.strictObject({
  ...common,
  kind: z.literal('time-of-use'),
  /** Outside every period. */
  basePricePerKWh: priceSchema,
  /** In local time. Where two overlap, the first one counts. */
  periods: z.array(periodSchema).max(MOST_TARIFF_PERIODS).default([]),
});

const seriesSchema = z.strictObject({
  ...common,
  kind: z.literal('series'),
  slots: z
    .array(slotSchema)
    .min(1)
    .max(MOST_PRICE_SLOTS)
    .refine(
      (slots) => slots.every((slot, at) => at === 0 || slot.startS >= slots[at - 1].startS + slots[at - 1].durationS),
      'the prices must be in time order and must not overlap',
    ),
  charges: chargesSchema.optional(),
});

export const tariffSchema = z.discriminatedUnion('kind', [timeOfUseSchema, seriesSchema]);

export type Tariff = z.output<typeof tariffSchema>;
export type TimeOfUseTariff = z.output<typeof timeOfUseSchema>;
export type SeriesTariff = z.output<typeof seriesSchema>;
export type TariffPeriod = TimeOfUseTariff['periods'][number];
export type PriceSlot = SeriesTariff['slots'][number];

export const PAPER_TARIFF: TimeOfUseTariff = {
  version: 1,
  kind: 'time-of-use',
  name: 'Example: evening peak',
  currency: '$',
  basePricePerKWh: 0.21,
  periods: [{ name: 'Peak', pricePerKWh: 0.47, start: '17:00', end: '20:00' }],
};
