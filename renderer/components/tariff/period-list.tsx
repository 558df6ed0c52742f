import { ActionIcon, Chip, Fieldset, Group, NumberInput, Text, TextInput } from '@mantine/core';
import { IconTrash } from '@tabler/icons-react';
import { type ReactNode, useState } from 'react';
import type { TariffPeriod } from '../../../shared/control/tariff/tariff.ts';

const WEEKDAYS = ['Mon', 'Tue', 'Wed', 'Thu', 'Fri', 'Sat', 'Sun'];
const EVERY_DAY = WEEKDAYS.map((_, index) => index + 1);

/** Each faulty field's message, by its path, such as `periods.0.end`. */
export type Faults = Record<string, string | undefined>;

export interface Edit<Value> {
  value: Value;
  onChange(value: Value): void;
}

export function PriceInput({
  label,
  error,
  value,
  onChange,
}: Edit<number> & { label: string; error?: string }): ReactNode {
  // What was typed stays while it is what the value came from, so that "-" and "0." can lead to a number.
  const [typed, setTyped] = useState<string | number>(value);
  const priceOf = (text: string | number): number => (text === '' ? Number.NaN : Number(text));
  return (
    <NumberInput
      label={label}
      w={140}
      hideControls
      allowedDecimalSeparators={['.', ',']}
      error={error}
      value={Object.is(priceOf(typed), value) ? typed : value}
      onChange={(text) => {
        setTyped(text);
        if (!Object.is(priceOf(text), value)) onChange(priceOf(text));
      }}
    />
  );
}

interface PeriodProps extends Edit<TariffPeriod> {
  name: string;
  currency: string;
  fault(path: string): string | undefined;
  onRemove(): void;
}

function PeriodFields({ name, currency, fault, value, onChange, onRemove }: PeriodProps): ReactNode {
  const { pricePerKWh, start, end, weekdays = EVERY_DAY, season } = value;
  const change = (part: Partial<TariffPeriod>): void => onChange({ ...value, ...part });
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
    <Fieldset legend={name} pt={4} pb="xs" px="sm" pos="relative">
      <ActionIcon
        variant="subtle"
        color="gray"
        pos="absolute"
        top={-4}
        right={8}
        aria-label={`Remove ${name.toLowerCase()}`}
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

interface PeriodListProps extends Edit<TariffPeriod[]> {
  noun: string;
  currency: string;
  faults: Faults;
  /** Of the list, among the faults. */
  path: string;
}

export function PeriodList({ noun, currency, faults, path, value, onChange }: PeriodListProps): ReactNode {
  return (
    <>
      {value.map((period, index) => (
        <PeriodFields
          // biome-ignore lint/suspicious/noArrayIndexKey: a period has nothing but its place
          key={index}
          name={`${noun} ${index + 1}`}
          currency={currency}
          fault={(field) => faults[`${path}.${index}.${field}`]}
          value={period}
          onChange={(changed) => onChange(value.with(index, changed))}
          onRemove={() => onChange(value.toSpliced(index, 1))}
        />
      ))}
      {value.length > 1 && (
        <Text size="xs" c="dimmed">
          Where periods overlap, the first one counts.
        </Text>
      )}
    </>
  );
}
