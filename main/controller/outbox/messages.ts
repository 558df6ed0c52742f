import { randomUUID } from 'node:crypto';
import * as z from 'zod';
import type { ControllerStatus } from '../../../shared/api/controller-views.ts';
import { type DescribedNotice, describedNoticeSchema, noticeKey } from '../../../shared/notices/notice.ts';

/** A notice must stay away this long to count as cleared, so that one that comes and goes, or a restart, sends nothing. */
const CLEARED_AFTER_S = 300;

export const outgoingMessageSchema = describedNoticeSchema.extend({
  /** The same in every try, so that a receiver can drop a repeat. */
  id: z.string(),
  event: z.enum(['raised', 'cleared', 'test']),
  atS: z.number(),
  heater: z.string(),
  simulated: z.boolean(),
});
export type OutgoingMessage = z.output<typeof outgoingMessageSchema>;

export function messageFor(
  event: OutgoingMessage['event'],
  notice: DescribedNotice,
  { nowS, heater }: ControllerStatus,
): OutgoingMessage {
  return {
    ...notice,
    id: randomUUID(),
    event,
    atS: Math.round(nowS),
    heater: heater.name,
    simulated: heater.simulated,
  };
}

export const TEST_NOTICE: DescribedNotice = {
  code: 'test',
  severity: 'info',
  title: 'A test',
  message: "This heater's warnings and alarms will arrive here.",
  nextStep: 'Nothing needs doing.',
};

/** Turns the warnings and alarms in force into news: each once when raised, and once when cleared. */
export class NoticeWatch {
  private readonly absentSinceS = new Map<string, number>();

  /** `told` are those that went out as raised, and not yet as cleared. */
  constructor(public told: DescribedNotice[]) {}

  news(status: ControllerStatus): OutgoingMessage[] {
    const { nowS } = status;
    const standing = new Map(
      status.notices
        .filter(({ severity }) => severity !== 'info')
        .toReversed()
        .map((notice) => [noticeKey(notice), notice]),
    );
    const told = new Map(this.told.map((notice) => [noticeKey(notice), notice]));
    const news: OutgoingMessage[] = [];
    for (const [key, notice] of standing) {
      this.absentSinceS.delete(key);
      const before = told.get(key);
      if (before && !(before.severity === 'warning' && notice.severity === 'alarm')) continue;
      told.set(key, notice);
      news.push(messageFor('raised', notice, status));
    }
    for (const [key, notice] of told) {
      if (standing.has(key)) continue;
      const sinceS = Math.min(nowS, this.absentSinceS.get(key) ?? nowS);
      this.absentSinceS.set(key, sinceS);
      if (nowS - sinceS < CLEARED_AFTER_S) continue;
      told.delete(key);
      this.absentSinceS.delete(key);
      news.push(messageFor('cleared', notice, status));
    }
    this.told = [...told.values()];
    return news;
  }
}
