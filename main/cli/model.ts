import type { Command } from 'commander';
import { Option } from 'commander';
import { labelModelFile } from '../../shared/model-file/label-model.ts';
import { parseWith } from '../../shared/parse.ts';
import { tankSpecSchema, WIRINGS, type Wiring } from '../../shared/tank/tank-spec.ts';
import { parsePowerW, parseTemperatureC, type UnitSystem } from '../../shared/tank/units.ts';
import { deliver } from './deliver.ts';
import { addVolumeFlags, statedVolume, type VolumeFlags } from './fit-flags.ts';
import { printFitReport } from './fit-report.ts';
import { unitsFrom, unitsOption } from './units-flag.ts';

interface ModelFlags extends VolumeFlags {
  elementPower: string;
  wiring: Wiring;
  ambient?: string;
  inlet?: string;
  name?: string;
  out?: string;
  units?: UnitSystem;
}

async function run(flags: ModelFlags): Promise<void> {
  const { statedM3, volumeFromLabel } = statedVolume(flags);
  const [ambientC, inletC] = [flags.ambient, flags.inlet].map((text) =>
    text === undefined ? undefined : parseTemperatureC(text),
  );
  const stated = {
    volumeL: 1000 * statedM3,
    volumeIsLabel: volumeFromLabel,
    elementW: parsePowerW(flags.elementPower),
    wiring: flags.wiring,
    ambientC,
    inletC,
  };
  const tank = parseWith(tankSpecSchema, stated, 'The tank');
  const model = labelModelFile(tank, { name: flags.name, createdAtMs: Date.now() });
  if (flags.out) printFitReport(model, unitsFrom(flags));
  await deliver(`${JSON.stringify(model, null, 2)}\n`, flags.out, []);
}

export function register(program: Command): void {
  addVolumeFlags(program.command('model').description("make a model from a tank's label alone, with no measurement"))
    .requiredOption('--element-power <P>', "each element's rating, such as 4500W or 3kW")
    .addOption(new Option('--wiring <wiring>', 'how the elements are switched').choices(WIRINGS).default('independent'))
    .option('--ambient <T>', "the room's temperature, such as 18C")
    .option('--inlet <T>', "the cold water's temperature, such as 12C")
    .option('--name <name>', 'what to call the tank')
    .option('--out <model>', 'save the model file (default: print it)')
    .addOption(unitsOption('report'))
    .addHelpText('after', '\nExample:\n  tankfit model --label-volume 50gal --element-power 4500W --out model.json')
    .action(run);
}
