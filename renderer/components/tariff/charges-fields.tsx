import { Button, Group, Stack, Text } from '@mantine/core';
import { IconPlus } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { type Charges, chargesSchema, MOST_TARIFF_PERIODS } from '../../../shared/control/tariff/tariff.ts';
import { fieldProblems } from '../../../shared/field-problems.ts';
import { useUnits } from '../../app/workspace.ts';
import { PeriodList, PriceInput } from './period-list.tsx';

const NO_CHARGES = chargesSchema.parse({});

interface ChargesProps {
  currency: string;
  value: Charges | undefined;
  onChange(value: Charges): void;
}

export function ChargesFields({ currency, value = NO_CHARGES, onChange }: ChargesProps): ReactNode {
  const faults = fieldProblems(chargesSchema, value, useUnits());
  const { networkPeriods, networkPerKWh } = value;
  const field = (key: 'feePerKWh' | 'networkPerKWh' | 'vatPercent', label: string): ReactNode => (
    <PriceInput
      label={label}
      error={faults[key]}
      value={value[key]}
      onChange={(amount) => onChange({ ...value, [key]: amount })}
    />
  );
  const addPeriod = (): void =>
    onChange({
      ...value,
      networkPeriods: [...networkPeriods, { pricePerKWh: networkPerKWh, start: '17:00', end: '21:00' }],
    });
  return (
    <Stack gap="xs">
      <Group gap="xs" align="flex-start">
        {field('feePerKWh', 'Fee per kWh')}
        {field('networkPerKWh', 'Network per kWh')}
        {field('vatPercent', 'VAT, %')}
        <Button
          mt={25}
          variant="default"
          leftSection={<IconPlus size={16} aria-hidden />}
          disabled={networkPeriods.length >= MOST_TARIFF_PERIODS}
          onClick={addPeriod}
        >
          Add a network period
        </Button>
      </Group>
      <Text size="xs" c="dimmed">
        Amounts are in {currency}, not cents, and before VAT. Leave at 0 what the prices already include.
      </Text>
      <PeriodList
        noun="Network period"
        path="networkPeriods"
        currency={currency}
        faults={faults}
        value={networkPeriods}
        onChange={(periods) => onChange({ ...value, networkPeriods: periods })}
      />
    </Stack>
  );
}
