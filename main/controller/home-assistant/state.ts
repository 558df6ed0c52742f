import type { Configuration, ControllerStatus } from '../../../shared/api/controller-views.ts';
import { ELEMENTS } from '../../../shared/heater/heater.ts';
import { roundToDecimals } from '../../../shared/numerics/basics.ts';
import { expectedElementW } from '../../../shared/tank/tank-spec.ts';
import { DAY_S } from '../../../shared/time.ts';
import { type Mode, modeOf } from './commands.ts';

/** The longest state that Home Assistant keeps. */
const LONGEST_TEXT = 255;

type OnOff = 'ON' | 'OFF';

/** What is published on the state topic. Null is not known. */
export interface HeaterState {
  mode: Mode;
  boost: OnOff;
  away: OnOff;
  awayDays: number;
  temperatureC: number | null;
  hotWaterL: number | null;
  powerW: number | null;
  energyKWh: number;
  reason: string;
  problem: OnOff;
  notices: string[];
}

const onOff = (isOn: boolean): OnOff => (isOn ? 'ON' : 'OFF');
const rounded = (value: number | null | undefined, decimals: number): number | null =>
  typeof value === 'number' ? roundToDecimals(value, decimals) : null;

function powerW({ reading, elements, tank, cost }: ControllerStatus): number | null {
  if (!reading) return null;
  if (cost.powerAssumed)
    return ELEMENTS.filter((element) => elements[element] === 'on').length * expectedElementW(tank);
  const metered = ELEMENTS.flatMap((element) => reading.powerW[element] ?? []);
  return reading.powerW.total ?? (metered.length > 0 ? metered.reduce((total, watts) => total + watts) : null);
}

export function stateOf(status: ControllerStatus, { settings }: Configuration): HeaterState {
  const { override, reading, nowS } = status;
  const problems = status.notices.filter(({ severity }) => severity !== 'info');
  return {
    mode: modeOf(settings.mode),
    boost: onOff(override?.kind === 'boost'),
    away: onOff(override?.kind === 'away'),
    awayDays: override?.kind === 'away' ? Math.ceil((override.untilS - nowS) / DAY_S) : 0,
    temperatureC: rounded(reading?.nodesC.upper ?? reading?.nodesC.middle, 1),
    hotWaterL: rounded(status.hotWaterL, 0),
    powerW: rounded(powerW(status), 0),
    energyKWh: roundToDecimals(status.cost.total.energyKWh, 3),
    reason: status.reason.slice(0, LONGEST_TEXT),
    problem: onOff(problems.length > 0),
    notices: problems.map(({ title, message, nextStep }) => `${title}. ${message} ${nextStep}`),
  };
}
