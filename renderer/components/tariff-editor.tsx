import { ActionIcon, Button, Chip, Fieldset, Group, NumberInput, Select, Stack, Text, TextInput } from '@mantine/core';
import { IconFileImport, IconPlus, IconTrash } from '@tabler/icons-react';
import { type ReactNode, useMemo, useState } from 'react';
import {
  MOST_TARIFF_PERIODS,
  PAPER_TARIFF,
  type SeriesTariff,
  type Tariff,
  type TariffPeriod,
  type TimeOfUseTariff,
  tariffSchema,
} from '../../shared/control/tariff/tariff.ts';
import { roundToDigits } from '../../shared/numerics/basics.ts';
import { useAction } from '../hooks/use-action.ts';
import { FailureAlert } from './failure-alert.tsx';

const WEEKDAYS = ['Mon', 'Tue', 'Wed', 'Thu', 'Fri', 'Sat', 'Sun'];
const EVERY_DAY = WEEKDAYS.map((_, index) => index + 1);

/** Each faulty field's message, by its path, such as `periods.0.end`. */
type Faults = Record<string, string | undefined>;

function faultsOf(tariff: Tariff): Faults {
  const issues = tariffSchema.safeParse(tariff).error?.issues ?? [];
  return Object.fromEntries(
    issues.map(({ path, message, code }) => [path.join('.'), code === 'custom' ? message : 'Check this']),
  );
}

interface Edit<Value> {
  value: Value;
  onChange(value: Value): void;
}

function PriceInput({ label, error, value, onChange }: Edit<number> & { label: string; error?: string }): ReactNode {
  // What was typed stays while it is what the value came from, so that "-" and "0." can lead to a number.
  const [typed, setTyped] = useState<string | number>(value);
  const priceOf = (text: string | number): number => (text === '' ? Number.NaN : Number(text));
  return (
    <NumberInput
      label={label}
      w={140}
      hideControls
      allowedDecimalSeparators={['.', ',']}
      error={error && 'Enter a price'}
      value={Object.is(priceOf(typed), value) ? typed : value}
      onChange={(text) => {
        setTyped(text);
        if (!Object.is(priceOf(text), value)) onChange(priceOf(text));
      }}
    />
  );
}

interface PeriodProps extends Edit<TariffPeriod> {
  index: number;
  currency: string;
  faults: Faults;
  onRemove(): void;
}

function PeriodFields({ index, currency, faults, value, onChange, onRemove }: PeriodProps): ReactNode {
  const { pricePerKWh, start, end, weekdays = EVERY_DAY, season } = value;
  const change = (part: Partial<TariffPeriod>): void => onChange({ ...value, ...part });
  const fault = (path: string): string | undefined => faults[`periods.${index}.${path}`];
  const seasonField = (edge: 'from' | 'to', label: string): ReactNode => (
    <TextInput
      label={label}
      w={92}
      placeholder={season ? 'MM-DD' : 'All year'}
      error={fault(`season.${edge}`) && 'Such as 06-01'}
      value={season?.[edge] ?? ''}
      onChange={({ target }) => {
        const next = { from: '', to: '', ...season, [edge]: target.value };
        change({ season: next.from || next.to ? next : undefined });
      }}
    />
  );
  return (
    <Fieldset legend={`Period ${index + 1}`} pt={4} pb="xs" px="sm" pos="relative">
      <ActionIcon
        variant="subtle"
        color="gray"
        pos="absolute"
        top={-4}
        right={8}
        aria-label={`Remove period ${index + 1}`}
        onClick={onRemove}
      >
        <IconTrash size={18} aria-hidden />
      </ActionIcon>
      <Group gap="xs" align="flex-start">
        <PriceInput
          label={`${currency} per kWh`}
          error={fault('pricePerKWh')}
          value={pricePerKWh}
          onChange={(price) => change({ pricePerKWh: price })}
        />
        <TextInput
          type="time"
          label="From"
          w={128}
          error={fault('start')}
          value={start}
          onChange={({ target }) => change({ start: target.value })}
        />
        <TextInput
          type="time"
          label="Until"
          w={128}
          error={fault('end')}
          value={end === '24:00' ? '00:00' : end}
          onChange={({ target }) => change({ end: target.value === '00:00' ? '24:00' : target.value })}
        />
        {seasonField('from', 'Season from')}
        {seasonField('to', 'Season to')}
        <Chip.Group
          multiple
          value={weekdays.map(String)}
          onChange={(days) => change({ weekdays: days.map(Number).sort() })}
        >
          <Group gap={4} mt={30} role="group" aria-label="Days">
            {WEEKDAYS.map((name, day) => (
              <Chip key={name} size="xs" value={String(day + 1)}>
                {name}
              </Chip>
            ))}
            {fault('weekdays') && (
              <Text size="xs" c="var(--mantine-color-error)">
                Choose a day
              </Text>
            )}
          </Group>
        </Chip.Group>
      </Group>
    </Fieldset>
  );
}

function Periods({ value, onChange, faults }: Edit<TimeOfUseTariff> & { faults: Faults }): ReactNode {
  const { periods, currency } = value;
  return periods.map((period, index) => (
    <PeriodFields
      // biome-ignore lint/suspicious/noArrayIndexKey: a period has nothing but its place
      key={index}
      {...{ index, currency, faults }}
      value={period}
      onChange={(changed) => onChange({ ...value, periods: periods.with(index, changed) })}
      onRemove={() => onChange({ ...value, periods: periods.toSpliced(index, 1) })}
    />
  ));
}

function describeSeries({ name, slots, currency }: SeriesTariff, timeZone: string): string {
  const date = (timeS: number): string =>
    new Date(1000 * timeS).toLocaleDateString('en', { dateStyle: 'medium', timeZone });
  const prices = slots.map(({ pricePerKWh }) => pricePerKWh).sort((first, second) => first - second);
  const [lowest, highest] = [prices[0], prices[prices.length - 1]].map((price) => roundToDigits(price, 4));
  const span = `${date(slots[0].startS)} to ${date(slots[slots.length - 1].startS)}`;
  return `${name ?? 'A price series'}: ${slots.length} prices, ${span}, from ${lowest} to ${highest} ${currency} per kWh.`;
}

interface TariffEditorProps extends Edit<Tariff> {
  timeZone: string;
  onTimeZoneChange(timeZone: string): void;
}

/** While a field is being typed the value may be invalid, so check it with `tariffSchema` before use. */
export function TariffEditor({ value, onChange, timeZone, onTimeZoneChange }: TariffEditorProps): ReactNode {
  const opening = useAction('openTariffFile');
  const faults = useMemo(() => faultsOf(value), [value]);
  const zones = useMemo(
    () => [...new Set([timeZone, 'UTC', ...Intl.supportedValuesOf('timeZone')])].sort(),
    [timeZone],
  );
  const open = async (): Promise<void> => {
    const tariff = await opening.run({ timeZone });
    if (tariff) onChange(tariff.kind === 'series' ? { ...tariff, currency: value.currency } : tariff);
  };
  // An edited example is the customer's tariff, and no longer bears its name.
  const edit = (tariff: Tariff): void =>
    onChange(tariff.name === PAPER_TARIFF.name ? { ...tariff, name: undefined } : tariff);
  return (
    <Stack gap="xs">
      <Group gap="xs" align="flex-start">
        {value.kind === 'time-of-use' && (
          <PriceInput
            label="Usual price per kWh"
            error={faults.basePricePerKWh}
            value={value.basePricePerKWh}
            onChange={(basePricePerKWh) => edit({ ...value, basePricePerKWh })}
          />
        )}
        <TextInput
          label="Currency"
          w={80}
          maxLength={5}
          error={faults.currency}
          value={value.currency}
          onChange={({ target }) => edit({ ...value, currency: target.value })}
        />
        <Select
          label="Time zone"
          w={240}
          searchable
          allowDeselect={false}
          limit={60}
          data={zones}
          value={timeZone}
          onChange={(zone) => zone && onTimeZoneChange(zone)}
        />
        <Group gap="xs" mt={25} ml="auto">
          {value.kind === 'series' ? (
            <Button variant="default" onClick={() => onChange({ ...PAPER_TARIFF, currency: value.currency })}>
              Use time-of-use periods
            </Button>
          ) : (
            <Button
              variant="default"
              leftSection={<IconPlus size={16} aria-hidden />}
              disabled={value.periods.length >= MOST_TARIFF_PERIODS}
              onClick={() =>
                edit({
                  ...value,
                  periods: [...value.periods, { pricePerKWh: value.basePricePerKWh, start: '23:00', end: '07:00' }],
                })
              }
            >
              Add a period
            </Button>
          )}
          <Button variant="default" leftSection={<IconFileImport size={16} aria-hidden />} onClick={open}>
            Open prices…
          </Button>
        </Group>
      </Group>
      <FailureAlert title="Those prices could not be read" failure={opening.failure} />
      {value.kind === 'series' ? (
        <Text size="sm">{describeSeries(value, timeZone)}</Text>
      ) : (
        <Periods value={value} onChange={edit} faults={faults} />
      )}
      {value.kind === 'time-of-use' && value.periods.length > 1 && (
        <Text size="xs" c="dimmed">
          Where periods overlap, the first one counts.
        </Text>
      )}
    </Stack>
  );
}
