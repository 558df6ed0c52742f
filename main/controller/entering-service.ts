import type { Configuration } from '../../shared/api/controller-views.ts';
import { DEFAULT_CONTROL_SETTINGS } from '../../shared/control/settings.ts';
import { PAPER_TARIFF } from '../../shared/control/tariff/tariff.ts';
import { UserError } from '../../shared/errors.ts';
import type { Heater, HeaterInfo } from '../../shared/heater/heater.ts';
import type { TestStatus } from '../../shared/procedure/test-runner.ts';

export function requireFitHeater({ name, switching, nodeSensors }: HeaterInfo): void {
  if (switching !== 'leased') {
    throw new UserError(
      'refused',
      `${name} cannot end an on-command by itself, so it must not be left to a controller. Use a link with leases, or test it from the app while you stay.`,
    );
  }
  if (!nodeSensors.some((role) => role !== 'lower')) {
    throw new UserError(
      'refused',
      `Control needs a probe above an element. Name a "middle" or "upper" one for ${name}.`,
    );
  }
}

/** The practice tank gets the example tariff, so that there is a load to shift. A real one's must be entered. */
export function firstConfiguration(heater: Heater): Configuration {
  const { timeZone = 'UTC' } = Intl.DateTimeFormat().resolvedOptions();
  const settings = { ...DEFAULT_CONTROL_SETTINGS, timeZone: timeZone === 'Etc/Unknown' ? 'UTC' : timeZone };
  return { settings, tariff: heater.info.simulated ? PAPER_TARIFF : null };
}

/**
 * A test that has finished, or that a fault has paused, leaves a household waiting for hot water. One that was stopped
 * has its installer beside it, and power without a rise may be a dry tank.
 */
export const endsStandby = ({ state, alarms }: TestStatus): boolean =>
  state === 'finished' || (state === 'paused' && !alarms.some(({ code }) => code === 'no-rise'));
