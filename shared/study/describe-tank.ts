import type { DisplayUnits } from '../tank/display.ts';
import { totalVolumeM3 } from '../tank/parameters.ts';
import type { StudyTank } from './study-tank.ts';

/** What was simulated, since a model file may only have assumed some of it. */
export function describeStudyTank(tank: StudyTank, { volume, power, temperature }: DisplayUnits): string {
  const { plant, elementW, simultaneous, modulating, inletC, ambientC } = tank;
  const elements = `elements of ${power.format(elementW.lower)} and ${power.format(elementW.upper)}`;
  const switching = `${tank.wiring === 'independent' ? '' : `${tank.wiring} wiring, `}${simultaneous ? 'together' : 'in turn'}, ${modulating ? 'modulated' : 'on or off'}`;
  const surroundings = `inlet ${temperature.format(inletC)}, room ${temperature.format(ambientC)}`;
  const valve = tank.mixingValve ? `; a mixing valve and a limit of ${temperature.format(tank.limitC, 0)}` : '';
  return `${volume.format(totalVolumeM3(plant), 0)} of water; ${elements} (${switching}); ${surroundings}${valve}.`;
}
