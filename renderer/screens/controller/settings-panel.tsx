import { Button, Checkbox, NativeSelect, Select, SimpleGrid, Text } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import type { Configuration, ControllerStatus } from '../../../shared/api/controller-views.ts';
import {
  type ControlSettings,
  controlSettingsSchema,
  LIMIT_MARGIN_K,
  RESERVE_NAMES,
  RESERVES,
  type Reserve,
} from '../../../shared/control/settings.ts';
import { PAPER_TARIFF, tariffSchema } from '../../../shared/control/tariff/tariff.ts';
import { fieldProblems } from '../../../shared/field-problems.ts';
import type { Household } from '../../../shared/job/household.ts';
import { LITRES_PER_GALLON } from '../../../shared/tank/units.ts';
import { useJob, useUnits } from '../../app/workspace.ts';
import { Busy } from '../../components/busy.tsx';
import { FailureAlert } from '../../components/failure-alert.tsx';
import { notifyDone } from '../../components/notify.tsx';
import { QuantityInput } from '../../components/quantity-input.tsx';
import { Panel } from '../../components/screen.tsx';
import { TariffEditor } from '../../components/tariff-editor.tsx';
import { UnsavedNote } from '../../components/unsaved-note.tsx';
import { useAction } from '../../hooks/use-action.ts';
import { useDraft } from '../../hooks/use-draft.ts';
import { useQuery } from '../../hooks/use-query.ts';
import { ConfirmDialog } from './confirm-dialog.tsx';
import { PriceSourceHint } from './connections/price-source-panel.tsx';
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
  status: ControllerStatus;
  onClose(): void;
}

function withHousehold(settings: ControlSettings, household: Household): ControlSettings {
  const { timeZone, band, tapC, reserve, gallons } = household;
  const capC = Math.max(settings.capC, band.highC);
  return { ...settings, timeZone, band, capC, tapC, reserve, dailyUseL: gallons * LITRES_PER_GALLON };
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

function SettingsForm({
  stored,
  status: { tank, cost },
  onClose,
}: SettingsProps & { stored: Configuration }): ReactNode {
  const { folder } = useJob();
  const units = useUnits();
  const { temperature } = units;
  // Apart, so that saving one does not put back an old copy of the other: prices may renew themselves meanwhile.
  const [settings, setSettings, settingsDraft] = useDraft('controller.settings', stored.settings);
  const [tariff, setTariff, tariffDraft] = useDraft('controller.tariff', stored.tariff);
  const [asking, setAsking] = useState(false);
  const household = useQuery('readHousehold', { folder }).data;
  const saving = useAction('configureController');
  const draft: SettingsDraft = {
    settings,
    problems: fieldProblems(controlSettingsSchema, settings, units),
    change: (part) => setSettings((last) => ({ ...last, ...part })),
  };
  const valid = Object.keys(draft.problems).length === 0 && tariffSchema.nullable().safeParse(tariff).success;
  const endsCostRecord = cost.currency !== null && cost.sinceS !== null && tariff?.currency !== cost.currency;
  const discard = (): void => {
    settingsDraft.discard();
    tariffDraft.discard();
  };
  const close = (): void => {
    discard();
    onClose();
  };
  const copyFrom = (savings: Household): void => {
    setSettings(withHousehold(settings, savings));
    setTariff(savings.tariff);
  };
  const save = async (): Promise<void> => {
    const change = { ...(settingsDraft.edited && { settings }), ...(tariffDraft.edited && { tariff }) };
    if (!(await saving.run({ folder, change }))) return;
    notifyDone('The controller has the new settings.');
    close();
  };
  return (
    <>
      {asking && (
        <ConfirmDialog
          title={tariff ? `Change the currency to ${tariff.currency}?` : 'Remove the tariff?'}
          action="Save, and start afresh"
          onConfirm={save}
          onClose={() => setAsking(false)}
        >
          The cost so far is counted in {cost.currency}, and starts again from nothing. It stands at {cost.currency}{' '}
          {cost.total.cost.toFixed(2)} for {cost.total.energyKWh.toFixed(1)} kWh. Past days stay in the daily history,
          in their own currency.
        </ConfirmDialog>
      )}
      <Panel
        title="Settings"
        intro={`Whatever is set here, this heater's profile keeps control under ${temperature.format(tank.limitC - LIMIT_MARGIN_K)}.`}
        actions={
          <>
            {household && (
              <Button variant="default" onClick={() => copyFrom(household)}>
                Copy from Savings
              </Button>
            )}
            <Button variant="default" onClick={close}>
              Cancel
            </Button>
            <Button disabled={!valid} loading={saving.busy} onClick={endsCostRecord ? () => setAsking(true) : save}>
              Save to the controller
            </Button>
          </>
        }
      >
        <UnsavedNote draft={{ edited: settingsDraft.edited || tariffDraft.edited, discard }} />
        <FailureAlert failure={saving.failure} />
        <ComfortFields {...draft} />
        <HygieneFields {...draft} />
      </Panel>
      <Panel title="Tariff">
        <PriceSourceHint />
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
        {!tariff && (
          <Select
            label="Time zone"
            w={260}
            searchable
            allowDeselect={false}
            limit={60}
            data={[...new Set([settings.timeZone, 'UTC', ...Intl.supportedValuesOf('timeZone')])].sort()}
            value={settings.timeZone}
            onChange={(timeZone) => timeZone && draft.change({ timeZone })}
          />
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
