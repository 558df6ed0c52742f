import { readDrawFile } from '../../shared/control/draws/read-draws.ts';
import { timeZoneSchema } from '../../shared/control/local-time.ts';
import type { Tuning } from '../../shared/control/mpc/tuning.ts';
import { type Band, PAPER_BAND, type Reserve, usualTapC } from '../../shared/control/settings.ts';
import { PAPER_TARIFF } from '../../shared/control/tariff/tariff.ts';
import { UserError } from '../../shared/errors.ts';
import { parseWith } from '../../shared/parse.ts';
import { everydayStartS, mondayS, studyStartS } from '../../shared/study/calendar.ts';
import { EVERYDAY_DAYS, type EverydayRequest } from '../../shared/study/everyday-study.ts';
import { USUAL_PEOPLE } from '../../shared/study/generate-draws.ts';
import { type Conditions, LEARNING_DAYS } from '../../shared/study/scenario.ts';
import { PAPER_DAYS, type StudyRequest } from '../../shared/study/study.ts';
import {
  PAPER_STUDY_TANK,
  STOCK_STUDY_TANK,
  type StudyTank,
  studyTankOf,
  withMixingValve,
} from '../../shared/study/study-tank.ts';
import type { Wiring } from '../../shared/tank/tank-spec.ts';
import { readAnyText } from '../import/read-any-text.ts';
import { readModelFile } from '../model-file/read-model-file.ts';
import { printNote } from './output.ts';
import { chargesFrom, loadPrices, type PriceFlags, printFileNotes } from './price-flags.ts';

export interface StudyFlags extends PriceFlags {
  model?: string;
  draws?: string;
  tariff?: string;
  gallons?: number[];
  tuning?: Tuning;
  forecast?: Conditions['forecast'];
  days?: number;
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
  wiring?: Wiring;
  everyday?: boolean;
  people?: number;
  seed?: number;
  tap?: number;
  reserve?: Reserve;
  mixingValve?: number;
  flowMeter?: boolean;
}

async function tankFor(flags: StudyFlags, usual: StudyTank): Promise<StudyTank> {
  const { model, elementPower, elements, switching } = flags;
  const tank = model === undefined ? usual : studyTankOf(await readModelFile(model));
  return {
    ...tank,
    elementW: elementPower ? { lower: elementPower, upper: elementPower } : tank.elementW,
    simultaneous: elements
      ? elements === 'together'
      : tank.simultaneous && (flags.wiring ?? 'independent') === 'independent',
    modulating: switching ? switching === 'modulating' : tank.modulating,
    wiring: flags.wiring ?? tank.wiring,
    inletC: flags.inlet ?? tank.inletC,
    ambientC: flags.ambient ?? tank.ambientC,
  };
}

type Inputs = Pick<StudyRequest, 'tariff' | 'timeZone' | 'band' | 'draws' | 'traces'>;

async function readInputs(flags: StudyFlags, nowS: number): Promise<Inputs> {
  const givenZone = parseWith(timeZoneSchema, flags.timeZone ?? 'UTC', '--time-zone');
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
  return { tariff, timeZone, draws, band: flags.band ?? PAPER_BAND, traces: flags.traces ?? false };
}

export async function paperRequest(flags: StudyFlags): Promise<StudyRequest> {
  const { tuning = 'comfort', forecast = 'true', days = PAPER_DAYS, gallons, sweeps = false } = flags;
  const nowS = Date.now() / 1000;
  const inputs = await readInputs(flags, nowS);
  const startS = studyStartS(inputs.tariff, inputs.timeZone, nowS, flags.date);
  return { tank: await tankFor(flags, PAPER_STUDY_TANK), ...inputs, tuning, forecast, startS, days, gallons, sweeps };
}

export async function everydayRequest(flags: StudyFlags): Promise<EverydayRequest> {
  const {
    days = EVERYDAY_DAYS,
    people = USUAL_PEOPLE,
    seed = 1,
    reserve = 'usual',
    flowMeter = false,
    gallons,
  } = flags;
  if (days <= LEARNING_DAYS) {
    throw new UserError('input', `--days ${days}: the first ${LEARNING_DAYS} days are not scored, so give more.`);
  }
  if (gallons && (gallons.length > 1 || flags.draws === undefined)) {
    throw new UserError('input', '--gallons: the everyday study takes one use, to scale --draws. Or give --people.');
  }
  const nowS = Date.now() / 1000;
  const { draws, ...inputs } = await readInputs(flags, nowS);
  const stated = await tankFor(flags, STOCK_STUDY_TANK);
  const tank = flags.mixingValve === undefined ? stated : withMixingValve(stated, flags.mixingValve);
  return {
    ...inputs,
    tank,
    use: draws ? { draws: draws[0], gallons: gallons?.[0] } : { people },
    tapC: flags.tap ?? usualTapC(inputs.band),
    reserve,
    flowMeter,
    seed,
    startS: everydayStartS(inputs.tariff, inputs.timeZone, nowS, flags.date),
    days,
  };
}
