import * as z from 'zod';
import { ELEMENTS, type ElementName } from '../heater/heater.ts';
import type { Log } from '../log/log.ts';
import { HEATING_FROM_W } from '../log/segments.ts';
import type { ModelFile } from '../model-file/schema.ts';
import { type Notice, notice } from '../notices/notice.ts';
import { quantile } from '../numerics/basics.ts';
import { estimateSchema, estimatesOf } from './estimates.ts';

/** The figures by which a tank is known to have changed. Each is absent where it was not measured. */
export const conditionSchema = z.object({
  loss: estimateSchema.optional(),
  powerW: z.partialRecord(z.enum(ELEMENTS), z.number()),
});
export type Condition = z.output<typeof conditionSchema>;

const LOSS_RISEN_FROM = 1.5;
const POWER_FALLEN_UNDER = 0.85;
const LEAST_POWERED_ROWS = 10;
/** A row in which an element was switched holds only a part of its power. */
const FULL_POWER_RANK = 0.9;

/** Null for a model that measured nothing. */
export function conditionOf(model: ModelFile): Condition | null {
  if (model.method === 'label') return null;
  const metered = ELEMENTS.filter((element) => !model.tank.assumed.includes(`${element}ElementW`));
  const powerW = Object.fromEntries(metered.map((element) => [element, model.tank[`${element}ElementW`]]));
  return { loss: estimatesOf(model).UA, powerW };
}

/** What each element drew while it was fully on. */
export function meteredPowersW(logs: Log[]): Condition['powerW'] {
  const poweredW = (element: ElementName): number[] =>
    logs
      .filter(({ powerSource }) => powerSource === 'measured')
      .flatMap((log) => [...(element === 'lower' ? log.powerLowerW : log.powerUpperW)])
      .filter((powerW) => powerW >= HEATING_FROM_W);
  return Object.fromEntries(
    ELEMENTS.flatMap((element) => {
      const rowsW = poweredW(element);
      return rowsW.length < LEAST_POWERED_ROWS ? [] : [[element, quantile(rowsW, FULL_POWER_RANK)]];
    }),
  );
}

/** What days of data show to have changed since the tank was commissioned. */
export function lastingChanges(was: Condition, now: Condition): Notice[] {
  const changes: Notice[] = [];
  if (was.loss && now.loss) {
    const isApart = now.loss.interval[0] > was.loss.interval[1];
    const values = { wasWPerK: was.loss.value, nowWPerK: now.loss.value };
    if (isApart && now.loss.value >= LOSS_RISEN_FROM * was.loss.value) changes.push(notice('loss-risen', { values }));
  }
  for (const element of ELEMENTS) {
    const [wasW, nowW] = [was.powerW[element], now.powerW[element]];
    if (wasW === undefined || nowW === undefined || nowW >= POWER_FALLEN_UNDER * wasW) continue;
    changes.push(notice('power-fallen', { channel: `${element}Element`, values: { wasW, nowW } }));
  }
  return changes;
}
