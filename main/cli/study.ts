import { type Command, Option } from 'commander';
import { MOST_DRAW_DAYS } from '../../shared/control/draws/read-draws.ts';
import { TUNINGS } from '../../shared/control/mpc/tuning.ts';
import { type Band, bandSchema, RESERVES } from '../../shared/control/settings.ts';
import { toFailure, UserError } from '../../shared/errors.ts';
import { parseWith } from '../../shared/parse.ts';
import type { ReportProgress } from '../../shared/progress.ts';
import { EVERYDAY_DAYS, runEverydayStudy } from '../../shared/study/everyday-study.ts';
import { MOST_PEOPLE, MOST_SEED, USUAL_PEOPLE } from '../../shared/study/generate-draws.ts';
import { FORECASTS } from '../../shared/study/scenario.ts';
import { GALLONS_RANGE, MOST_USAGES, PAPER_DAYS, runStudy } from '../../shared/study/study.ts';
import { DEFAULT_LIMIT_C, HIGHEST_VALVED_LIMIT_C, WIRINGS } from '../../shared/tank/tank-spec.ts';
import { parsePowerW, parseTemperatureC } from '../../shared/tank/units.ts';
import { printJson, printNote } from './output.ts';
import { addPriceFlags } from './price-flags.ts';
import { printEverydayStudy, printStudy } from './study-output.ts';

import { everydayRequest, paperRequest, type StudyFlags } from './study-request.ts';

/** Any of these asks for the everyday study. */
const EVERYDAY_FLAGS = ['everyday', 'people', 'seed', 'tap', 'reserve', 'mixingValve', 'flowMeter'] as const;

function parseGallons(text: string): number[] {
  const [least, most] = GALLONS_RANGE;
  const usages = text.split(',').map((part) => Number(part.replace(/gal\s*$/i, '')));
  if (usages.length <= MOST_USAGES && usages.every((gallons) => gallons >= least && gallons <= most)) return usages;
  throw new UserError(
    'input',
    `--gallons "${text}": give up to ${MOST_USAGES} daily uses from ${least} to ${most}, such as 36,54,72.`,
  );
}

function wholeNumber(flag: string, least: number, most: number): (text: string) => number {
  return (text) => {
    const value = text.trim() === '' ? Number.NaN : Number(text);
    if (Number.isInteger(value) && value >= least && value <= most) return value;
    throw new UserError('input', `${flag} "${text}": give a whole number from ${least} to ${most}.`);
  };
}

function parseValveLimit(text: string): number {
  const limitC = parseTemperatureC(text);
  if (limitC >= DEFAULT_LIMIT_C && limitC <= HIGHEST_VALVED_LIMIT_C) return limitC;
  const range = `${DEFAULT_LIMIT_C}C to ${HIGHEST_VALVED_LIMIT_C}C`;
  throw new UserError('input', `--mixing-valve "${text}": give the tank's limit, from ${range}.`);
}

function parseBand(text: string): Band {
  const ends = text.split(',');
  if (ends.length !== 2) throw new UserError('input', `--band "${text}": give two temperatures, such as 115F,125F.`);
  return parseWith(bandSchema, { lowC: parseTemperatureC(ends[0]), highC: parseTemperatureC(ends[1]) }, '--band');
}

/** One line for each tenth of the work. */
function progressByTenths(): ReportProgress {
  let tenthsShown = 0;
  return ({ fraction, label }) => {
    if (Math.floor(10 * fraction) === tenthsShown) return;
    tenthsShown = Math.floor(10 * fraction);
    printNote(`${String(10 * tenthsShown).padStart(3)}%  ${label}`);
  };
}

async function run(flags: StudyFlags): Promise<void> {
  try {
    if (EVERYDAY_FLAGS.some((flag) => flags[flag] !== undefined)) {
      (flags.json ? printJson : printEverydayStudy)(runEverydayStudy(await everydayRequest(flags), progressByTenths()));
    } else {
      (flags.json ? printJson : printStudy)(runStudy(await paperRequest(flags), progressByTenths()));
    }
  } catch (error) {
    const { kind, message } = toFailure(error);
    if (flags.json && kind === 'refused') printJson({ runs: [], error: message });
    throw error;
  }
}

const paperOnly = (flags: string, description: string): Option =>
  new Option(flags, `paper: ${description}`).conflicts([...EVERYDAY_FLAGS]);

export function register(program: Command): void {
  const command = program
    .command('study')
    .description('simulate control laws and a time switch on a tank, and compare cost and cold water')
    .option('--model <file>', "a model file; the paper's tank unless given")
    .option('--draws <csv>', 'the water use over the day; a built-in invented day unless given')
    .option(
      '--tariff <file>',
      "a tariff, or a seller's prices as CSV or JSON; 0.21, and 0.47 from 17:00 to 20:00, unless given",
    )
    .option('--gallons <list>', "US gallons a day; 36,54,72 or the draw file's own use unless given", parseGallons)
    .addOption(paperOnly('--tuning <name>', "the MPCs' weights; comfort unless given").choices(TUNINGS))
    .addOption(
      paperOnly(
        '--forecast <kind>',
        'the true hourly means unless given, or learned with or without a flow meter',
      ).choices(FORECASTS),
    )
    .option(
      '--days <count>',
      `days to simulate: ${PAPER_DAYS}, with two unscored; everyday ${EVERYDAY_DAYS}, with seven`,
      wholeNumber('--days', PAPER_DAYS, MOST_DRAW_DAYS),
    )
    .option('--date <yyyy-mm-dd>', "the first scored day; this week's Wednesday, or a series' third day, unless given")
    .option('--time-zone <zone>', "the household's time zone; that of the prices, or UTC, unless given")
    .option('--band <low,high>', 'the comfort band; 115F,125F unless given', parseBand)
    .option('--element-power <power>', "replaces each element's power, such as 4.5kW", parsePowerW)
    .addOption(new Option('--elements <rule>', 'whether both may be on at once').choices(['together', 'in-turn']))
    .addOption(
      new Option('--switching <kind>', 'on-off with a model, modulating without').choices(['modulating', 'on-off']),
    )
    .option('--inlet <temperature>', "replaces the cold water's temperature", parseTemperatureC)
    .option('--ambient <temperature>', "replaces the room's temperature", parseTemperatureC)
    .addOption(new Option('--wiring <kind>', "replaces the heater's wiring").choices(WIRINGS))
    .addOption(paperOnly('--sweeps', 'add the water use sweep, the forecast error sweep and the one-node variants'))
    .option('--everyday', "the planner in a house whose days differ, in place of the paper's study")
    .addOption(
      new Option('--people <count>', `everyday: the size of the invented household; ${USUAL_PEOPLE} unless given`)
        .argParser(wholeNumber('--people', 1, MOST_PEOPLE))
        .conflicts(['draws', 'gallons']),
    )
    .option(
      '--seed <number>',
      'everyday: which invented household; 1 unless given',
      wholeNumber('--seed', 0, MOST_SEED),
    )
    .option('--tap <temperature>', 'everyday: what the taps mix to; 40C with the default band', parseTemperatureC)
    .addOption(new Option('--reserve <size>', 'everyday: the hot water that is held in reserve').choices(RESERVES))
    .option(
      '--mixing-valve <limit>',
      "everyday: a mixing valve is fitted, and this is the tank's limit",
      parseValveLimit,
    )
    .option('--flow-meter', 'everyday: the controller has a flow meter')
    .option('--traces', "with --json, add the last day's power and layer temperatures")
    .option('--json', 'print one JSON value')
    .addHelpText(
      'after',
      '\nExamples:\n  tankfit study --people 4 --model model.json --tariff prices.csv\n  tankfit study --gallons 54 --element-power 4.5kW --elements in-turn --switching on-off',
    );
  addPriceFlags(command).action(run);
}
