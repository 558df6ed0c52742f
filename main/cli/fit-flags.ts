import { basename } from 'node:path';
import { type Command, Option } from 'commander';
import { UserError } from '../../shared/errors.ts';
import {
  BOUNDABLE_PARAMETERS,
  type BoundableParameter,
  FIT_METHODS,
  type FitMethod,
  type FitSettings,
  STEP_RANGE_S,
} from '../../shared/identify/result.ts';
import { durationS, type Log } from '../../shared/log/log.ts';
import { formatDuration } from '../../shared/tank/display.ts';
import { parseTemperatureC, parseVolumeM3 } from '../../shared/tank/units.ts';
import { WATER_PER_LABEL_VOLUME } from '../../shared/tank/water.ts';
import { HOUR_S } from '../../shared/time.ts';
import { collect } from './import-flags.ts';

export interface VolumeFlags {
  volume?: string;
  labelVolume?: string;
}

export interface FitSettingFlags extends VolumeFlags {
  method: FitMethod;
  step?: string;
  inlet?: string;
  fix?: string[];
  bound?: string[];
}

export function addVolumeFlags(command: Command): Command {
  return command
    .option('--volume <V>', 'the water that the tank really holds, such as 189.3L, 50gal or 0.17m3')
    .option('--label-volume <V>', "the volume on the tank's label, where the real one is not known");
}

export function addFitSettingFlags(command: Command): Command {
  return addVolumeFlags(command)
    .addOption(
      new Option(
        '--method <method>',
        "a layered simulation, the paper's regression, or a typical tank that is only scored",
      )
        .choices(FIT_METHODS)
        .default('refined'),
    )
    .option('--step <seconds>', "the step of the paper's regression (default: 300)")
    .option('--inlet <T>', 'the cold water, such as 12C (default: from the log, or fitted)')
    .option('--fix <NAME=VALUE>', `hold a parameter (repeatable): ${BOUNDABLE_PARAMETERS.join(', ')}`, collect)
    .option('--bound <NAME=LOW..HIGH>', 'keep a parameter in a range, such as V_u=40L..60L (repeatable)', collect);
}

const refuse = (message: string): never => {
  throw new UserError('input', message);
};

const NUMBER = String.raw`(\d+(?:\.\d*)?|\.\d+)`;

function parseValue(name: BoundableParameter, text: string): number {
  if (name.startsWith('V')) return parseVolumeM3(text);
  const isShare = name.endsWith('Share');
  const value = Number(new RegExp(`^${NUMBER}${isShare ? '' : String.raw`\s*(?:W/K)?`}$`, 'i').exec(text.trim())?.[1]);
  if (value <= (isShare ? 1 : Number.MAX_VALUE)) return value;
  return refuse(`"${text}" is no value for ${name}. Give ${isShare ? 'a share from 0 to 1' : 'W/K, such as 1.9'}.`);
}

function parseBounds({ fix = [], bound = [] }: FitSettingFlags): FitSettings['bounds'] {
  const bounds: FitSettings['bounds'] = {};
  const given = [...fix.map((text) => ({ text, flag: '--fix' })), ...bound.map((text) => ({ text, flag: '--bound' }))];
  for (const { text, flag } of given) {
    const [word, range = ''] = text.split('=');
    const name = BOUNDABLE_PARAMETERS.find((known) => known.toLowerCase() === word.trim().toLowerCase());
    const ends = flag === '--fix' ? [range, range] : range.split('..');
    if (!name || ends.length !== 2 || ends.includes('')) {
      const example = flag === '--fix' ? 'UA=1.9' : 'V_u=40L..60L';
      return refuse(`${flag} "${text}" is not like ${example}. The parameters are ${BOUNDABLE_PARAMETERS.join(', ')}.`);
    }
    if (bounds[name]) refuse(`${name} is fixed or bounded twice. Give it once.`);
    bounds[name] = [parseValue(name, ends[0]), parseValue(name, ends[1])];
  }
  return given.length > 0 ? bounds : undefined;
}

function parseStepS(text: string): number {
  const stepS = Number(new RegExp(`^${NUMBER}\\s*s?$`).exec(text)?.[1]);
  if (stepS >= STEP_RANGE_S[0] && stepS <= STEP_RANGE_S[1]) return stepS;
  return refuse(`--step "${text}" is not a step. Give seconds from ${STEP_RANGE_S.join(' to ')}; the paper uses 300.`);
}

export function statedVolume({ volume, labelVolume }: VolumeFlags): { statedM3: number; volumeFromLabel: boolean } {
  if (volume !== undefined && labelVolume !== undefined) refuse('Give --volume or --label-volume, not both.');
  const stated =
    volume ?? labelVolume ?? refuse("The tank's volume is needed. Give --volume 189.3L, or --label-volume 50gal.");
  return { statedM3: parseVolumeM3(stated), volumeFromLabel: volume === undefined };
}

export function fitSettingsFrom(flags: FitSettingFlags): FitSettings {
  const { method, step, inlet } = flags;
  const { statedM3, volumeFromLabel } = statedVolume(flags);
  return {
    method,
    volumeM3: statedM3 * (volumeFromLabel ? WATER_PER_LABEL_VOLUME : 1),
    volumeFromLabel,
    stepS: step === undefined ? undefined : parseStepS(step),
    bounds: parseBounds(flags),
    inletC: inlet === undefined ? undefined : parseTemperatureC(inlet),
  };
}

const SECONDS_PER: Record<string, number> = { s: 1, min: 60, h: HOUR_S };
const ELAPSED = `${NUMBER}(s|min|h)`;
const EXCLUSION = new RegExp(`^(?:(.+):)?${ELAPSED}\\.\\.${ELAPSED}$`);

/** Applies `--exclude [FILE:]START..END`, whose times count from the log's first row. */
export function withExclusion(logs: Log[], text: string): Log[] {
  const [, file, start, startUnit, end, endUnit] =
    EXCLUSION.exec(text) ??
    refuse(`--exclude "${text}" is not a span. Give one such as 2h..2.5h or rest.csv:0min..20min.`);
  const [fromS, toS] = [Number(start) * SECONDS_PER[startUnit], Number(end) * SECONDS_PER[endUnit]];
  if (!(fromS < toS)) refuse(`--exclude "${text}" ends before it starts. Give the earlier time first.`);
  const named = file === undefined ? logs : logs.filter(({ name }) => name === basename(file));
  if (named.length !== 1) {
    refuse(
      `--exclude "${text}" must start with the name of one log and a colon: ${logs.map(({ name }) => name).join(', ')}.`,
    );
  }
  const [target] = named;
  if (fromS >= durationS(target)) {
    refuse(
      `--exclude "${text}" lies past the end of ${target.name}, which lasts ${formatDuration(durationS(target))}. Count from its first row.`,
    );
  }
  const exclusion = { startS: target.timeS[0] + fromS, endS: target.timeS[0] + toS, reason: 'named by --exclude' };
  return logs.map((log) => (log === target ? { ...log, exclusions: [...log.exclusions, exclusion] } : log));
}
