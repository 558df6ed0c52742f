import { Button, Checkbox, NativeSelect, SimpleGrid, Text } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import type { Configuration } from '../../../shared/api/controller-views.ts';
import {
  type ControlSettings,
  controlSettingsSchema,
  LIMIT_MARGIN_K,
  RESERVE_NAMES,
  RESERVES,
  type Reserve,
} from '../../../shared/control/settings.ts';
import { PAPER_TARIFF, tariffSchema } from '../../../shared/control/tariff/tariff.ts';
import type { Household } from '../../../shared/job/household.ts';
import type { TankSpec } from '../../../shared/tank/tank-spec.ts';
import { LITRES_PER_GALLON } from '../../../shared/tank/units.ts';
import { useJob, useUnits } from '../../app/workspace.ts';
import { Busy } from '../../components/busy.tsx';
import { FailureAlert } from '../../components/failure-alert.tsx';
import { notifyDone } from '../../components/notify.tsx';
import { QuantityInput } from '../../components/quantity-input.tsx';
import { Panel } from '../../components/screen.tsx';
import { TariffEditor } from '../../components/tariff-editor.tsx';
import { useAction } from '../../hooks/use-action.ts';
import { useQuery } from '../../hooks/use-query.ts';
import { HygieneFields } from './hygiene-fields.tsx';
import { numberField, type SettingsDraft } from './settings-draft.ts';

const MODES: { value: ControlSettings['mode']; label: string }[] = [
  { value: 'auto', label: 'The planner (recommended)' },
  { value: 'schedule', label: 'Cheap hours only' },
  { value: 'three-node', label: 'Three-node MPC' },
  { value: 'one-node', label: 'One-node MPC' },
  { value: 'thermostat', label: 'Thermostat' },
  { value: 'off', label: 'Off' },
];

interface SettingsProps {
  tank: TankSpec;
  onClose(): void;
}

function withHousehold({ settings }: Configuration, { tariff, timeZone, band, gallons }: Household): Configuration {
  const capC = Math.max(settings.capC, band.highC);
  return { tariff, settings: { ...settings, timeZone, band, capC, dailyUseL: gallons * LITRES_PER_GALLON } };
}

function ComfortFields(draft: SettingsDraft): ReactNode {
  const { temperature, litres } = useUnits();
  const { settings, change } = draft;
  const { band } = settings;
  return (
    <SimpleGrid cols={5}>
      <NativeSelect
        label="Control"
        data={MODES}
        value={settings.mode}
        onChange={(event) => change({ mode: event.currentTarget.value as ControlSettings['mode'] })}
      />
      <QuantityInput
        label="Coolest outlet"
        {...numberField(draft, 'band.lowC', temperature, band.lowC, (lowC) => ({ band: { ...band, lowC } }))}
      />
      <QuantityInput
        label="Warmest outlet"
        {...numberField(draft, 'band.highC', temperature, band.highC, (highC) => ({ band: { ...band, highC } }))}
      />
      <QuantityInput
        label="Never heat above"
        {...numberField(draft, 'capC', temperature, settings.capC, (capC) => ({ capC }))}
      />
      <QuantityInput
        label="Daily use, to begin with"
        {...numberField(draft, 'dailyUseL', litres, settings.dailyUseL, (dailyUseL) => ({ dailyUseL }))}
      />
      <NativeSelect
        label="Hot water in reserve"
        style={{ gridColumn: 'span 2' }}
        data={RESERVES.map((value) => ({ value, label: RESERVE_NAMES[value] }))}
        value={settings.reserve}
        onChange={(event) => change({ reserve: event.currentTarget.value as Reserve })}
      />
    </SimpleGrid>
  );
}

function SettingsForm({ stored, tank, onClose }: SettingsProps & { stored: Configuration }): ReactNode {
  const { folder } = useJob();
  const { temperature } = useUnits();
  const [configuration, setConfiguration] = useState(stored);
  const household = useQuery('readHousehold', { folder }).data;
  const saving = useAction('configureController');
  const { settings, tariff } = configuration;
  const draft: SettingsDraft = {
    settings,
    issues: controlSettingsSchema.safeParse(settings).error?.issues ?? [],
    change: (part) => setConfiguration((last) => ({ ...last, settings: { ...last.settings, ...part } })),
  };
  const setTariff = (next: Configuration['tariff']): void => setConfiguration((last) => ({ ...last, tariff: next }));
  const valid = draft.issues.length === 0 && tariffSchema.nullable().safeParse(tariff).success;
  const save = async (): Promise<void> => {
    if (!(await saving.run({ folder, change: configuration }))) return;
    notifyDone('The controller has the new settings.');
    onClose();
  };
  return (
    <>
      <Panel
        title="Settings"
        intro={`Whatever is set here, this heater's profile keeps control under ${temperature.format(tank.limitC - LIMIT_MARGIN_K)}.`}
        actions={
          <>
            {household && (
              <Button variant="default" onClick={() => setConfiguration(withHousehold(configuration, household))}>
                Copy from Savings
              </Button>
            )}
            <Button variant="default" onClick={onClose}>
              Cancel
            </Button>
            <Button disabled={!valid} loading={saving.busy} onClick={save}>
              Save to the controller
            </Button>
          </>
        }
      >
        <FailureAlert failure={saving.failure} />
        <ComfortFields {...draft} />
        <HygieneFields {...draft} />
      </Panel>
      <Panel title="Tariff">
        <Checkbox
          label="Plan around a tariff"
          checked={tariff !== null}
          onChange={(event) => setTariff(event.currentTarget.checked ? (stored.tariff ?? PAPER_TARIFF) : null)}
        />
        {tariff?.name === PAPER_TARIFF.name && (
          <Text size="sm">
            This is the example tariff. Enter the customer's own prices, or the plan will follow the wrong ones.
          </Text>
        )}
        {tariff && (
          <TariffEditor
            value={tariff}
            onChange={setTariff}
            timeZone={settings.timeZone}
            onTimeZoneChange={(timeZone) => draft.change({ timeZone })}
          />
        )}
      </Panel>
    </>
  );
}

export function SettingsPanel(props: SettingsProps): ReactNode {
  const { folder } = useJob();
  const { data, failure, reload } = useQuery('controllerConfiguration', { folder });
  if (data) return <SettingsForm {...props} stored={data} />;
  return failure ? (
    <FailureAlert failure={failure} onRetry={reload} />
  ) : (
    <Busy label="Reading the settings" onCancel={props.onClose} />
  );
}
