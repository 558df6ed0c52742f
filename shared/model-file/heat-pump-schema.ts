import * as z from 'zod';

const height = z.number().min(0).max(1);
const interval = z.tuple([z.number(), z.number()]).describe('A 95% interval: low, high.');
const span = z.tuple([height, height]).describe("The condenser's bottom and top, as shares of the water below them.");

export const heatPumpParametersSchema = z.object({
  span,
  cop: z.number().min(0).max(100).describe('With the water at the condenser at 40 degC and the air at 20 degC.'),
  copPerWaterK: z.number(),
  copPerAirK: z.number(),
  standbyW: z.number().min(0).describe('Electricity that is no heat.'),
});

export const heatPumpFitSchema = z
  .object({
    meanCop: z.number().describe("The condenser's heat over the running compressor's electricity, in the fitted data."),
    UA: z.number(),
    span,
    copPerWaterK: z.number(),
    copPerAirK: z.number().optional().describe('Absent where the air hardly varied.'),
    intervals: z.object({
      meanCop: interval,
      UA: interval,
      spanBottom: interval,
      spanTop: interval,
      copPerWaterK: interval,
      copPerAirK: interval.optional(),
    }),
    curve: z.array(z.object({ waterC: z.number(), cop: z.number(), interval })).max(1000),
    waterC: z.number(),
    airC: z.number(),
    runningW: z.number().positive(),
    standbyW: z.number().min(0),
    energy: z.object({
      durationS: z.number(),
      compressorJ: z.number(),
      airJ: z.number(),
      elementsJ: z.number(),
      drawnJ: z.number(),
      lostJ: z.number(),
      storedJ: z.number(),
    }),
    verdict: z.enum(['pass', 'warn', 'fail']),
  })
  .describe('Present for a heat-pump or hybrid heater. Such a file has no node models, and no controller takes it.');
