import { Option } from 'commander';
import { DISPLAY_UNITS, type DisplayUnits } from '../../shared/tank/display.ts';
import { UNIT_SYSTEMS, type UnitSystem } from '../../shared/tank/units.ts';

export const unitsOption = (output: string): Option =>
  new Option('--units <system>', `the units of the ${output} (default: metric)`).choices(UNIT_SYSTEMS);

export const unitsFrom = ({ units = 'metric' }: { units?: UnitSystem }): DisplayUnits => DISPLAY_UNITS[units];
