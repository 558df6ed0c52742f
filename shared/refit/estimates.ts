import * as z from 'zod';
import { layeredOf } from '../model-file/layered-of.ts';
import type { ModelFile } from '../model-file/schema.ts';

export const estimateSchema = z.object({ value: z.number(), interval: z.tuple([z.number(), z.number()]) });
export type QuantityEstimate = z.output<typeof estimateSchema>;

export const QUANTITIES = ['V_m', 'V_u', 'V', 'UA'] as const;
export type Quantity = (typeof QUANTITIES)[number];

/** With 95% intervals, in m³ and W/K. `V`, all the heated water, stands in where the zones cannot be told apart. */
export const estimatesSchema = z.partialRecord(z.enum(QUANTITIES), estimateSchema);
export type Estimates = z.output<typeof estimatesSchema>;

/** Half the interval, as a share of the value. */
export const halfWidthOf = ({ value, interval: [low, high] }: QuantityEstimate): number => (high - low) / (2 * value);

export function estimatesOf(file: ModelFile): Estimates {
  const { oneNode, threeNode } = file;
  const { UA } = layeredOf(file);
  if (threeNode) {
    const { parameters, intervals } = threeNode;
    const [V_m, V_u] = (['V_m', 'V_u'] as const).map((name) => ({
      value: parameters[name],
      interval: intervals[name],
    }));
    return { V_m, V_u, ...(intervals.UA && { UA: { value: UA, interval: intervals.UA } }) };
  }
  if (!oneNode) return {};
  const { parameters, intervals } = oneNode;
  // The whole tank's loss is known as well as that of its heated water.
  const [low, high] = intervals.U.map((lossWPerK) => (lossWPerK * UA) / parameters.U);
  return { V: { value: parameters.V, interval: intervals.V }, UA: { value: UA, interval: [low, high] } };
}
