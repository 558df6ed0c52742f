import { type Command, Option } from 'commander';
import { UserError } from '../../shared/errors.ts';
import {
  DATE_ORDERS,
  type DateOrder,
  DECIMAL_MARKS,
  type DecimalMark,
  MAPPED_ROLES,
} from '../../shared/log/import/choices.ts';
import type { ImportOptions, Mapping, RowFilter } from '../../shared/log/import/options.ts';
import { type ImportResult, requireSettled } from '../../shared/log/import/result.ts';
import { HEATER_KINDS, type HeaterKind } from '../../shared/log/log.ts';
import { parsePowerW, parseTemperatureC } from '../../shared/tank/units.ts';
import { DAY_S } from '../../shared/time.ts';
import { importLogFiles } from '../import/import-files.ts';

export interface ImportFlags {
  map?: string[];
  where?: string[];
  ambient?: string[];
  elementPower?: string;
  source?: HeaterKind;
  together?: 'yes' | 'no';
  dateOrder?: DateOrder;
  timeZone?: string;
  decimal?: DecimalMark;
  sheet?: string;
  interval?: string;
  simulated?: boolean;
}

export const collect = (value: string, earlier: string[] = []): string[] => [...earlier, value];

export function addImportFlags(command: Command): Command {
  return command
    .option(
      '--map <ROLE=COLUMN[:UNIT]>',
      `what a column holds, by its name or number (repeatable). Roles: ${MAPPED_ROLES.join(', ')}`,
      collect,
    )
    .option(
      '--where <COLUMN=VALUE>',
      'read only the rows with this value, as of one heater among several (repeatable)',
      collect,
    )
    .option('--ambient <T>', 'the room temperature, such as 21C or 70F: once, or once a file', collect)
    .option('--element-power <P>', "each element's rating, such as 4500W, where the log has no watts")
    .addOption(new Option('--source <kind>', 'what the power feeds (default: as the log shows)').choices(HEATER_KINDS))
    .addOption(
      new Option(
        '--together <answer>',
        "on a hybrid's one meter: whether the compressor runs on beside an element",
      ).choices(['yes', 'no']),
    )
    .addOption(new Option('--date-order <order>', 'how to read dates such as 04/08/21').choices(DATE_ORDERS))
    .option('--time-zone <zone>', 'the zone of times that name none, such as Europe/Berlin or UTC-5')
    .addOption(new Option('--decimal <mark>', 'the decimal mark of numbers such as 4,500').choices(DECIMAL_MARKS))
    .option('--sheet <name>', 'the sheet of a workbook')
    .option('--interval <seconds>', 'the time between rows, for a file without a time column')
    .option('--simulated', 'mark the logs as simulated, so that their model never goes to a real heater');
}

/** A column's name may hold a colon, so the importer tells the unit from the name once it has the header. */
function parseMapping(text: string): Mapping {
  const [, word = '', column] = /^([^=]*)=(.+)$/s.exec(text) ?? [];
  const role = MAPPED_ROLES.find((known) => known === word.trim().toLowerCase());
  if (role) return { role, column };
  throw new UserError(
    'input',
    `--map "${text}" is not ROLE=COLUMN, such as upper=Probe1:F. The roles are ${MAPPED_ROLES.join(', ')}.`,
  );
}

function parseRowFilter(text: string): RowFilter {
  const [, column, value] = /^([^=]+)=(.*)$/s.exec(text) ?? [];
  if (column?.trim()) return { column: column.trim(), value };
  throw new UserError('input', `--where "${text}" is not COLUMN=VALUE, such as heater=3.`);
}

function parseInterval(text: string): number {
  const seconds = Number(text.replace(/\s*s$/i, ''));
  if (seconds > 0 && seconds <= DAY_S) return seconds;
  throw new UserError('input', `--interval "${text}" is not a time between rows. Give seconds, such as 60.`);
}

export function importOptionsFrom(flags: ImportFlags): ImportOptions {
  return {
    map: flags.map?.map(parseMapping),
    where: flags.where?.map(parseRowFilter),
    ambientC: flags.ambient?.map(parseTemperatureC),
    elementPowerW: flags.elementPower === undefined ? undefined : parsePowerW(flags.elementPower),
    source: flags.source,
    together: flags.together && flags.together === 'yes',
    dateOrder: flags.dateOrder,
    timeZone: flags.timeZone,
    decimalMark: flags.decimal,
    sheet: flags.sheet,
    simulated: flags.simulated,
    intervalS: flags.interval === undefined ? undefined : parseInterval(flags.interval),
  };
}

/** The logs for a fit. Throws where they leave a question open. */
export async function loadLogs(paths: string[], flags: ImportFlags): Promise<ImportResult> {
  return requireSettled(await importLogFiles(paths, importOptionsFrom(flags)));
}
