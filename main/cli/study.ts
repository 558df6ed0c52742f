import { type Command, Option } from 'commander';
import { MOST_DRAW_DAYS, readDrawFile } from '../../shared/control/draws/read-draws.ts';
import { timeZoneSchema } from '../../shared/control/local-time.ts';
import { TUNINGS, type Tuning } from '../../shared/control/mpc/tuning.ts';
import { type Band, bandSchema, PAPER_BAND } from '../../shared/control/settings.ts';
import { mondayS, studyStartS } from '../../shared/control/study/calendar.ts';
import { type Conditions, FORECASTS } from '../../shared/control/study/simulate.ts';
import {
  GALLONS_RANGE,
  MOST_USAGES,
  PAPER_DAYS,
  runStudy,
  type StudyRequest,
} from '../../shared/control/study/study.ts';
import { PAPER_STUDY_TANK, type StudyTank, studyTankOf } from '../../shared/control/study/study-tank.ts';
import { PAPER_TARIFF } from '../../shared/control/tariff/tariff.ts';
import { toFailure, UserError } from '../../shared/errors.ts';
import { parseWith } from '../../shared/parse.ts';
import type { ReportProgress } from '../../shared/progress.ts';
import { parsePowerW, parseTemperatureC } from '../../shared/tank/units.ts';
import { readAnyText } from '../import/read-any-text.ts';
import { readModelFile } from '../model-file/read-model-file.ts';
import { printJson, printNote } from './output.ts';
import { addPriceFlags, chargesFrom, loadPrices, type PriceFlags, printFileNotes } from './price-flags.ts';
import { printStudy } from './study-output.ts';

interface StudyFlags extends PriceFlags {
  model?: string;
  draws?: string;
  tariff?: string;
  gallons?: number[];
  tuning: Tuning;
  forecast: Conditions['forecast'];
  days: number;
  date?: string;
  timeZone?: string;
  band?: Band;
  elementPower?: number;
  elements?: 'together' | 'in-turn';
  switching?: 'modulating' | 'on-off';
  inlet?: number;
  ambient?: number;
  sweeps?: boolean;
  traces?: boolean;
  json?: boolean;
}

function parseGallons(text: string): number[] {
  const [least, most] = GALLONS_RANGE;
  const usages = text.split(',').map((part) => Number(part.replace(/gal\s*$/i, '')));
  if (usages.length <= MOST_USAGES && usages.every((gallons) => gallons >= least && gallons <= most)) return usages;
  throw new UserError(
    'input',
    `--gallons "${text}": give up to ${MOST_USAGES} daily uses from ${least} to ${most}, such as 36,54,72.`,
  );
}

function parseDays(text: string): number {
  const days = Number(text);
  if (Number.isInteger(days) && days >= PAPER_DAYS && days <= MOST_DRAW_DAYS) return days;
  throw new UserError('input', `--days "${text}": give a whole number from ${PAPER_DAYS} to ${MOST_DRAW_DAYS}.`);
}

function parseBand(text: string): Band {
  const ends = text.split(',');
  if (ends.length !== 2) throw new UserError('input', `--band "${text}": give two temperatures, such as 115F,125F.`);
  return parseWith(bandSchema, { lowC: parseTemperatureC(ends[0]), highC: parseTemperatureC(ends[1]) }, '--band');
}

async function tankFor(flags: StudyFlags): Promise<StudyTank> {
  const { model, elementPower, elements, switching } = flags;
  const tank = model === undefined ? PAPER_STUDY_TANK : studyTankOf(await readModelFile(model));
  return {
    ...tank,
    elementW: elementPower ? { lower: elementPower, upper: elementPower } : tank.elementW,
    simultaneous: elements ? elements === 'together' : tank.simultaneous,
    modulating: switching ? switching === 'modulating' : tank.modulating,
    inletC: flags.inlet ?? tank.inletC,
    ambientC: flags.ambient ?? tank.ambientC,
  };
}

async function requestFor(flags: StudyFlags): Promise<StudyRequest> {
  const { tuning, forecast, days, gallons, band = PAPER_BAND, sweeps = false, traces = false } = flags;
  const givenZone = parseWith(timeZoneSchema, flags.timeZone ?? 'UTC', '--time-zone');
  const nowS = Date.now() / 1000;
  const calendar = { timeZone: givenZone, zeroS: mondayS(nowS, givenZone) };
  if (flags.tariff === undefined && chargesFrom(flags))
    throw new UserError(
      'input',
      '--fee, --network-charge and --vat are added to spot prices. Name those with --tariff.',
    );
  const prices = flags.tariff === undefined ? undefined : await loadPrices(flags.tariff, flags, calendar);
  const tariff = prices?.tariff ?? PAPER_TARIFF;
  const timeZone = flags.timeZone ?? prices?.timeZone ?? givenZone;
  if (timeZone !== givenZone)
    printNote(`Note: the household's clock is taken from the prices: ${timeZone} (--time-zone).`);
  const drawFile =
    flags.draws === undefined ? undefined : readDrawFile(await readAnyText(flags.draws), flags.draws, timeZone);
  printFileNotes(drawFile?.notes ?? []);
  const draws = drawFile?.profiles;
  const startS = studyStartS(tariff, timeZone, nowS, flags.date);
  return {
    tank: await tankFor(flags),
    tariff,
    timeZone,
    band,
    tuning,
    forecast,
    startS,
    days,
    draws,
    gallons,
    sweeps,
    traces,
  };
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
    const result = runStudy(await requestFor(flags), progressByTenths());
    if (flags.json) printJson(result);
    else printStudy(result);
  } catch (error) {
    const { kind, message } = toFailure(error);
    if (flags.json && kind === 'refused') printJson({ runs: [], error: message });
    throw error;
  }
}

export function register(program: Command): void {
  const command = program
    .command('study')
    .description('simulate the thermostat and both MPCs on a tank, and compare cost and cold water')
    .option('--model <file>', "a model file; the paper's tank unless given")
    .option('--draws <csv>', 'the water use over the day; a built-in invented day unless given')
    .option(
      '--tariff <file>',
      "a tariff, or a seller's prices as CSV or JSON; 0.21, and 0.47 from 17:00 to 20:00, unless given",
    )
    .option('--gallons <list>', "US gallons a day; 36,54,72 or the draw file's own use unless given", parseGallons)
    .addOption(
      new Option('--tuning <name>', "the controller's weights, or the paper's").choices(TUNINGS).default('comfort'),
    )
    .addOption(
      new Option('--forecast <kind>', 'the true hourly means, or learned with or without a flow meter')
        .choices(FORECASTS)
        .default('true'),
    )
    .option('--days <count>', 'days to simulate; the first two are not scored', parseDays, PAPER_DAYS)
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
    .option('--sweeps', 'add the water use sweep, the forecast error sweep and the one-node variants')
    .option('--traces', "with --json, add the last day's power and layer temperatures")
    .option('--json', 'print one JSON value')
    .addHelpText(
      'after',
      '\nExample:\n  tankfit study --gallons 54 --element-power 4.5kW --elements in-turn --switching on-off',
    );
  addPriceFlags(command).action(run);
}
