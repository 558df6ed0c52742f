import { join } from 'node:path';
import { PRACTICE_TANK_SPEC } from '../../shared/heater/practice-tank.ts';
import { findingText } from '../../shared/identify/findings/finding-text.ts';
import { DISPLAY_UNITS } from '../../shared/tank/display.ts';
import { addImport } from '../jobs/imports.ts';
import { createJobUnder } from '../jobs/job-store.ts';
import { EXAMPLES_FOLDER, jobsFolder } from './paths.ts';
import { settings } from './settings.ts';

const EXAMPLE_LOGS = ['heating-and-rest.csv', 'another-day.csv'];
const TRUE_VALUES = 'Two simulated logs of a tank whose zones hold 41.5 L, 93.2 L and 54.6 L, and which loses 1.9 W/K.';

/** Makes a fresh copy of the example job, and gives its folder. */
export async function createExampleJob(): Promise<string> {
  const { units } = settings();
  const { folder } = await createJobUnder(jobsFolder(), {
    name: 'Example: a simulated tank',
    notes: findingText(TRUE_VALUES, DISPLAY_UNITS[units]),
    units,
    tank: PRACTICE_TANK_SPEC,
    simulated: true,
    connection: { kind: 'practice' },
  });
  for (const name of EXAMPLE_LOGS) await addImport(folder, [join(EXAMPLES_FOLDER, name)], {});
  return folder;
}
