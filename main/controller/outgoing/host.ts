import type { ConfigurationChange } from '../../../shared/api/controller-routes.ts';
import type { Configuration, ControllerStatus } from '../../../shared/api/controller-views.ts';
import type { Notice, NoticeCode } from '../../../shared/notices/notice.ts';
import type { Clock } from '../../system/clock.ts';

/** All that the price feed, the outbox and Home Assistant know of a controller. */
export interface Host {
  nowS(): number;
  /** Clock seconds per real second. */
  speed(): number;
  status(): ControllerStatus;
  configuration(): Configuration;
  configure(change: ConfigurationChange): Promise<unknown>;
  boost(): Promise<void>;
  away(untilS: number): Promise<void>;
  endOverride(): Promise<void>;
  raise(notice: Notice): void;
  clear(code: NoticeCode): void;
  /** Writes to the log of events. */
  note(code: string, message: string): void;
}

export interface ControllerParts extends Omit<Host, 'speed' | 'configuration' | 'note'> {
  memory: { configuration: Configuration };
  log: Pick<Host, 'note'>;
}

export const hostOf = (controller: ControllerParts, clock: Clock): Host => ({
  nowS: () => controller.nowS(),
  speed: () => clock.speed,
  status: () => controller.status(),
  configuration: () => controller.memory.configuration,
  configure: (change) => controller.configure(change),
  boost: () => controller.boost(),
  away: (untilS) => controller.away(untilS),
  endOverride: () => controller.endOverride(),
  raise: (notice) => controller.raise(notice),
  clear: (code) => controller.clear(code),
  note: (code, message) => controller.log.note(code, message),
});
