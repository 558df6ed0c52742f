import { Button, Group, Select, Stack, Text, TextInput } from '@mantine/core';
import { IconFileImport, IconPlus } from '@tabler/icons-react';
import { type ReactNode, useMemo } from 'react';
import { describeSeries } from '../../shared/control/tariff/describe-series.ts';
import type { PriceReading } from '../../shared/control/tariff/read-tariff.ts';
import {
  MOST_TARIFF_PERIODS,
  PAPER_TARIFF,
  type Tariff,
  type TimeOfUseTariff,
  tariffSchema,
} from '../../shared/control/tariff/tariff.ts';
import { fieldProblems } from '../../shared/field-problems.ts';
import { useUnits, useWorkspace } from '../app/workspace.ts';
import { useDraft } from '../hooks/use-draft.ts';
import { ChargesFields } from './tariff/charges-fields.tsx';
import { type Edit, PeriodList, PriceInput } from './tariff/period-list.tsx';
import { PriceFileReport, usePriceFile } from './tariff/price-file.tsx';

interface TariffEditorProps extends Edit<Tariff> {
  timeZone: string;
  onTimeZoneChange(timeZone: string): void;
}

/** While a field is being typed the value may be invalid, so check it with `tariffSchema` before use. */
export function TariffEditor({ value, onChange, timeZone, onTimeZoneChange }: TariffEditorProps): ReactNode {
  const units = useUnits();
  const faults = useMemo(() => fieldProblems(tariffSchema, value, units), [value, units]);
  const zones = useMemo(
    () => [...new Set([timeZone, 'UTC', ...Intl.supportedValuesOf('timeZone')])].sort(),
    [timeZone],
  );
  const [typed, setTyped] = useDraft<TimeOfUseTariff | null>(`${useWorkspace().screen}.typed-tariff`, null);
  const file = usePriceFile(timeZone, ({ tariff, namesCurrency }: PriceReading) => {
    const isOpened = JSON.stringify(value) === JSON.stringify(file.last?.tariff);
    if (value.kind === 'time-of-use' && !(isOpened && typed)) setTyped(value);
    const currency = namesCurrency || tariff.kind === 'time-of-use' ? tariff.currency : value.currency;
    // Next month's prices carry the same charges.
    const charges = value.kind === 'series' && value.currency === currency ? value.charges : undefined;
    onChange(tariff.kind === 'series' ? { charges, ...tariff, currency } : tariff);
  });
  const goBack = (): void => {
    onChange(typed ?? { ...PAPER_TARIFF, currency: value.currency });
    setTyped(null);
    file.forget();
  };
  // An edited example is the customer's tariff, and no longer bears its name.
  const edit = (tariff: Tariff): void =>
    onChange(tariff.name === PAPER_TARIFF.name ? { ...tariff, name: undefined } : tariff);
  const isSound = Object.keys(faults).length === 0;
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
          {(typed || value.kind === 'series') && (
            <Button variant="default" onClick={goBack}>
              {typed ? 'Back to the typed tariff' : 'Use time-of-use periods'}
            </Button>
          )}
          {value.kind === 'time-of-use' && (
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
          <Button variant="default" leftSection={<IconFileImport size={16} aria-hidden />} onClick={file.open}>
            Open prices…
          </Button>
        </Group>
      </Group>
      {value.kind === 'series' && (
        <Text size="sm">{describeSeries(isSound ? value : { ...value, charges: undefined }, timeZone)}</Text>
      )}
      <PriceFileReport {...{ file, timeZone, onTimeZoneChange }} />
      {value.kind === 'series' ? (
        <ChargesFields
          currency={value.currency}
          value={value.charges}
          onChange={(charges) => edit({ ...value, charges })}
        />
      ) : (
        <PeriodList
          noun="Period"
          path="periods"
          currency={value.currency}
          faults={faults}
          value={value.periods}
          onChange={(periods) => edit({ ...value, periods })}
        />
      )}
    </Stack>
  );
}
