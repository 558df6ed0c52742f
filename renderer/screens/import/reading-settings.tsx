import { Autocomplete, NativeSelect, SimpleGrid } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import type { DateOrder, DecimalMark } from '../../../shared/log/import/choices.ts';
import { fileLabels } from '../../../shared/log/import/notes.ts';
import type { ImportOptions } from '../../../shared/log/import/options.ts';
import type { ImportPreview } from '../../../shared/log/import/preview.ts';
import type { HeaterKind } from '../../../shared/log/log.ts';
import type { DisplayUnit } from '../../../shared/tank/display.ts';
import { DAY_S } from '../../../shared/time.ts';
import { useJob, useUnits } from '../../app/workspace.ts';
import { QuantityInput } from '../../components/quantity-input.tsx';
import { Panel } from '../../components/screen.tsx';

interface SettingsProps {
  preview: ImportPreview;
  options: ImportOptions;
  onChange(some: ImportOptions): void;
}

interface AmountProps {
  label: string;
  placeholder: string;
  unit: DisplayUnit;
  range: [number, number];
  value: number | undefined;
  error?: string;
  onChange(value: number | undefined): void;
}

const AUTOMATIC = { value: '', label: 'As the file shows' };
const DATE_ORDERS = [
  AUTOMATIC,
  { value: 'dmy', label: 'Day first: 31/12/26' },
  { value: 'mdy', label: 'Month first: 12/31/26' },
  { value: 'ymd', label: 'Year first: 26/12/31' },
];
const DECIMAL_MARKS = [
  AUTOMATIC,
  { value: 'point', label: 'Point: 1,234.5' },
  { value: 'comma', label: 'Comma: 1.234,5' },
];
const HEAT_SOURCES = [
  AUTOMATIC,
  { value: 'elements', label: 'Elements' },
  { value: 'heat-pump', label: 'Heat pump' },
  { value: 'hybrid', label: 'Hybrid: both' },
];
const TOGETHER = [
  AUTOMATIC,
  { value: 'true', label: 'The compressor runs on' },
  { value: 'false', label: 'The compressor stops' },
];
const TIME_ZONES = ['UTC', ...Intl.supportedValuesOf('timeZone')];
const SECONDS: DisplayUnit = { symbol: 's', show: Number, store: Number, format: (seconds) => `${seconds} s` };

/** Passes on only values in range, and says so of the others. */
function Amount({ range: [low, high], value, error, onChange, ...rest }: AmountProps): ReactNode {
  const [refused, setRefused] = useState<number>();
  const change = (typed: number | undefined): void => {
    const fits = typed === undefined || (typed >= low && typed <= high);
    setRefused(fits ? undefined : typed);
    if (fits) onChange(typed);
  };
  const problem = refused === undefined ? error : `From ${rest.unit.format(low)} to ${rest.unit.format(high)}.`;
  return (
    <QuantityInput
      {...rest}
      value={refused ?? value}
      error={problem}
      onChange={change}
      onBlur={() => setRefused(undefined)}
    />
  );
}

function RoomTemperatures({
  preview: { headers, reading },
  options: { ambientC },
  onChange,
}: SettingsProps): ReactNode {
  const { temperature } = useUnits();
  const { tank } = useJob().job;
  const isOneLog = headers.length < 2 || reading?.logs.length === 1;
  return (isOneLog ? headers.slice(0, 1) : headers).map(({ file }, index, shown) => {
    const isMeasured = reading?.channels.some(
      (channel) => channel.role === 'ambient' && (isOneLog || channel.file === file),
    );
    const ofJob = tank.ambientC === undefined ? 'Not known' : `The job's ${temperature.format(tank.ambientC)}`;
    // The first one typed stands for all files, and follows until another is typed.
    const isAllAlike = index === 0 && (ambientC ?? []).every((other) => other === ambientC?.[0]);
    const change = (valueC: number | undefined): void =>
      onChange({
        ambientC:
          valueC === undefined
            ? undefined
            : shown.map((_, at) => (at === index || isAllAlike ? valueC : (ambientC?.[at] ?? valueC))),
      });
    return (
      <Amount
        key={file}
        label={isOneLog ? 'Room temperature' : `Room for ${fileLabels(shown.map((header) => header.file))[index]}`}
        placeholder={isMeasured ? 'Measured' : ofJob}
        unit={temperature}
        range={[-40, 60]}
        value={ambientC?.[index]}
        onChange={change}
      />
    );
  });
}

export function ReadingSettings(props: SettingsProps): ReactNode {
  const { preview, options, onChange } = props;
  const { watts } = useUnits();
  const [typedZone, setTypedZone] = useState<string>();
  const asked = (setting: keyof ImportOptions): string | undefined =>
    preview.problem?.setting === setting ? 'This settles it.' : undefined;
  const columns = [...new Set(preview.headers.flatMap((header) => header.columns))];
  const timeColumn = options.map?.find(({ role }) => role === 'time')?.column;
  const chooseTime = (column: string): void => {
    const others = (options.map ?? []).filter(
      (mapping) => mapping.role !== 'time' && mapping.column !== column && !mapping.column.endsWith(`:${column}`),
    );
    onChange({ map: column ? [{ role: 'time', column }, ...others] : others });
  };
  const chooseZone = (zone: string): void => {
    onChange({ timeZone: zone.trim().slice(0, 100) || undefined });
    setTypedZone(undefined);
  };
  return (
    <Panel title="How to read the files">
      <SimpleGrid cols={4} verticalSpacing="xs">
        {(preview.sheets.length > 1 || asked('sheet')) && (
          <NativeSelect
            label="Sheet"
            data={[AUTOMATIC, ...preview.sheets]}
            value={options.sheet ?? ''}
            error={asked('sheet')}
            onChange={({ target }) => onChange({ sheet: target.value || undefined, map: undefined, where: undefined })}
          />
        )}
        <NativeSelect
          label="Time column"
          data={[AUTOMATIC, ...columns]}
          value={columns.find((name) => timeColumn === name || timeColumn?.endsWith(`:${name}`)) ?? ''}
          onChange={({ target }) => chooseTime(target.value)}
        />
        <NativeSelect
          label="Date order"
          data={DATE_ORDERS}
          value={options.dateOrder ?? ''}
          error={asked('dateOrder')}
          onChange={({ target }) => onChange({ dateOrder: (target.value as DateOrder) || undefined })}
        />
        <Autocomplete
          label="Time zone"
          placeholder="For times that name none"
          data={TIME_ZONES}
          limit={30}
          value={typedZone ?? options.timeZone ?? ''}
          error={asked('timeZone')}
          onChange={(text) => (TIME_ZONES.includes(text) ? chooseZone(text) : setTypedZone(text))}
          onBlur={() => typedZone !== undefined && chooseZone(typedZone)}
        />
        <NativeSelect
          label="Decimal mark"
          data={DECIMAL_MARKS}
          value={options.decimalMark ?? ''}
          error={asked('decimalMark')}
          onChange={({ target }) => onChange({ decimalMark: (target.value as DecimalMark) || undefined })}
        />
        <Amount
          label="Time between rows"
          placeholder="For a file without times"
          unit={SECONDS}
          range={[0.001, DAY_S]}
          value={options.intervalS}
          error={asked('intervalS')}
          onChange={(intervalS) => onChange({ intervalS })}
        />
        <Amount
          label="Element rating"
          placeholder="For a log without watts"
          unit={watts}
          range={[50, 50_000]}
          value={options.elementPowerW}
          onChange={(elementPowerW) => onChange({ elementPowerW })}
        />
        <RoomTemperatures {...props} />
        <NativeSelect
          label="Heat source"
          data={HEAT_SOURCES}
          value={options.source ?? ''}
          onChange={({ target }) => onChange({ source: (target.value as HeaterKind) || undefined })}
        />
        {(options.together !== undefined ||
          preview.reading?.findings.some(({ code }) => code === 'compressor-alongside')) && (
          <NativeSelect
            label="While an element runs"
            data={TOGETHER}
            value={String(options.together ?? '')}
            onChange={({ target }) => onChange({ together: target.value ? target.value === 'true' : undefined })}
          />
        )}
      </SimpleGrid>
    </Panel>
  );
}
