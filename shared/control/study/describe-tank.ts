import type { DisplayUnits } from '../../tank/display.ts';
import { totalVolumeM3 } from '../../tank/parameters.ts';
import type { StudyTank } from './study-tank.ts';

/** What was simulated, since a model file may only have assumed some of it. */
export function describeStudyTank(tank: StudyTank, { volume, power, temperature }: DisplayUnits): string {
  const { plant, elementW, simultaneous, modulating, inletC, ambientC } = tank;
  const elements = `elements of ${power.format(elementW.lower)} and ${power.format(elementW.upper)}`;
  const switching = `${simultaneous ? 'together' : 'in turn'}, ${modulating ? 'modulated' : 'on or off'}`;
  const surroundings = `inlet ${temperature.format(inletC)}, room ${temperature.format(ambientC)}`;
  return `${volume.format(totalVolumeM3(plant), 0)} of water; ${elements} (${switching}); ${surroundings}.`;
}
