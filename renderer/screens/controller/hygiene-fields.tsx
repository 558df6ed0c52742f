import { Checkbox, Group, NativeSelect, SimpleGrid, TextInput } from '@mantine/core';
import type { ReactNode } from 'react';
import { type ControlSettings, DEFAULT_CONTROL_SETTINGS, fixedHygieneTime } from '../../../shared/control/settings.ts';
import { HIGHEST_LIMIT_C } from '../../../shared/tank/tank-spec.ts';
import { useUnits } from '../../app/workspace.ts';
import { QuantityInput } from '../../components/quantity-input.tsx';
import { numberField, type SettingsDraft } from './settings-draft.ts';

const CHEAPEST = { label: 'The cheapest hours', value: '' };
const WEEKDAYS = ['Monday', 'Tuesday', 'Wednesday', 'Thursday', 'Friday', 'Saturday', 'Sunday'].map((label, index) => ({
  label,
  value: String(index + 1),
}));

export function HygieneFields(draft: SettingsDraft): ReactNode {
  const { temperature } = useUnits();
  const { settings, change, problems } = draft;
  const { hygiene, mixingValve } = settings;
  const changeCycle = (part: Partial<ControlSettings['hygiene']>): void => change({ hygiene: { ...hygiene, ...part } });
  // Turning the cycle off restores its fields, so that none that is hidden can block saving.
  const toggle = (enabled: boolean): void => changeCycle(enabled ? { enabled } : DEFAULT_CONTROL_SETTINGS.hygiene);
  const fixed = fixedHygieneTime(hygiene);
  const chooseDay = (day: string): void =>
    changeCycle(day === CHEAPEST.value ? { weekday: null, startsAt: null } : { weekday: Number(day) });
  const fitValve = (fitted: boolean): void =>
    change({ mixingValve: fitted, capC: fitted ? settings.capC : Math.min(settings.capC, HIGHEST_LIMIT_C) });
  const consentFrom = (by: string): void =>
    changeCycle({ consent: by.trim() === '' ? null : { by, atS: Math.round(Date.now() / 1000) } });
  return (
    <>
      <Group gap="xl">
        <Checkbox
          label="A mixing valve is fitted at the outlet"
          checked={mixingValve}
          onChange={(event) => fitValve(event.currentTarget.checked)}
        />
        <Checkbox
          label="Run a weekly hygiene cycle"
          checked={hygiene.enabled}
          onChange={(event) => toggle(event.currentTarget.checked)}
        />
      </Group>
      {hygiene.enabled && (
        <SimpleGrid cols={5}>
          <NativeSelect
            label="Day"
            data={[CHEAPEST, ...WEEKDAYS]}
            value={String(fixed?.weekday ?? CHEAPEST.value)}
            onChange={(event) => chooseDay(event.currentTarget.value)}
          />
          <TextInput
            label="From"
            type="time"
            disabled={!fixed}
            value={fixed?.startsAt ?? ''}
            error={problems['hygiene.startsAt'] && 'Enter a time.'}
            onChange={(event) => changeCycle({ startsAt: event.currentTarget.value })}
          />
          <QuantityInput
            label="Heat to"
            {...numberField(draft, 'hygiene.targetC', temperature, hygiene.targetC, (targetC) => ({
              hygiene: { ...hygiene, targetC },
            }))}
          />
          {!mixingValve && (
            <TextInput
              label="Who accepts scalding water at the taps"
              style={{ gridColumn: 'span 2' }}
              maxLength={200}
              value={hygiene.consent?.by ?? ''}
              error={!hygiene.consent && 'Without a mixing valve the cycle needs consent. Enter a name.'}
              onChange={(event) => consentFrom(event.currentTarget.value)}
            />
          )}
        </SimpleGrid>
      )}
    </>
  );
}
