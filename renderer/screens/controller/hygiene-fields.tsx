import { Checkbox, Group, NativeSelect, SimpleGrid, TextInput } from '@mantine/core';
import type { ReactNode } from 'react';
import { type ControlSettings, DEFAULT_CONTROL_SETTINGS } from '../../../shared/control/settings.ts';
import { useUnits } from '../../app/workspace.ts';
import { QuantityInput } from '../../components/quantity-input.tsx';
import { numberField, type SettingsDraft } from './settings-draft.ts';

const WEEKDAYS = ['Monday', 'Tuesday', 'Wednesday', 'Thursday', 'Friday', 'Saturday', 'Sunday'].map((label, index) => ({
  label,
  value: String(index + 1),
}));

export function HygieneFields(draft: SettingsDraft): ReactNode {
  const { temperature } = useUnits();
  const { settings, change, issues } = draft;
  const { hygiene, mixingValve } = settings;
  const changeCycle = (part: Partial<ControlSettings['hygiene']>): void => change({ hygiene: { ...hygiene, ...part } });
  // Turning the cycle off restores its fields, so that none that is hidden can block saving.
  const toggle = (enabled: boolean): void => changeCycle(enabled ? { enabled } : DEFAULT_CONTROL_SETTINGS.hygiene);
  const consentFrom = (by: string): void =>
    changeCycle({ consent: by.trim() === '' ? null : { by, atS: Math.round(Date.now() / 1000) } });
  return (
    <>
      <Group gap="xl">
        <Checkbox
          label="A mixing valve is fitted at the outlet"
          checked={mixingValve}
          onChange={(event) => change({ mixingValve: event.currentTarget.checked })}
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
            data={WEEKDAYS}
            value={String(hygiene.weekday)}
            onChange={(event) => changeCycle({ weekday: Number(event.currentTarget.value) })}
          />
          <TextInput
            label="From"
            type="time"
            value={hygiene.startsAt}
            error={issues.some(({ path }) => path.includes('startsAt')) && 'Enter a time.'}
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
