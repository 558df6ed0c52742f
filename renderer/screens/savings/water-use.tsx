import { Button, Checkbox, Group, NativeSelect, NumberInput, Stack, Text, TextInput } from '@mantine/core';
import { IconFileImport } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { RESERVE_NAMES, RESERVES, type Reserve, usualTapC } from '../../../shared/control/settings.ts';
import { fieldProblems } from '../../../shared/field-problems.ts';
import { type Household, householdSchema, LEARNED_FILE_DAYS } from '../../../shared/job/household.ts';
import type { StudyKind } from '../../../shared/job/saved-study.ts';
import { MOST_SEED } from '../../../shared/study/generate-draws.ts';
import type { DisplayUnit } from '../../../shared/tank/display.ts';
import { LITRES_PER_GALLON } from '../../../shared/tank/units.ts';
import { useUnits } from '../../app/workspace.ts';
import { FailureAlert } from '../../components/failure-alert.tsx';
import { FindingList } from '../../components/finding-list.tsx';
import { QuantityInput } from '../../components/quantity-input.tsx';
import { useAction } from '../../hooks/use-action.ts';
import type { HouseholdForm } from './use-household.ts';

/** An emptied field is NaN, or null once it has been stored as a draft. */
const known = (value: number | null): number | undefined =>
  value !== null && Number.isFinite(value) ? value : undefined;

type FieldsProps = Pick<HouseholdForm, 'household' | 'change'> & { problems: Record<string, string> };

function EverydayFields({ household, change, problems }: FieldsProps): ReactNode {
  const { band, tapC, reserve, valveLimitC, flowMeter } = household;
  const { temperature } = useUnits();
  return (
    <Group gap="xs" align="flex-start">
      <QuantityInput
        label="Taps mix to"
        w={140}
        unit={temperature}
        placeholder={problems['band.lowC'] ? '' : temperature.show(usualTapC(band)).toFixed(0)}
        error={problems.tapC}
        value={known(tapC)}
        onChange={(valueC) => change({ tapC: valueC ?? null })}
      />
      <NativeSelect
        label="Hot water in reserve"
        data={RESERVES.map((value) => ({ value, label: RESERVE_NAMES[value] }))}
        value={reserve}
        onChange={({ target }) => change({ reserve: target.value as Reserve })}
      />
      <QuantityInput
        label="Limit behind a mixing valve (optional)"
        w={260}
        unit={temperature}
        error={problems.valveLimitC}
        value={known(valveLimitC)}
        onChange={(limitC) => change({ valveLimitC: limitC ?? null })}
      />
      <Checkbox
        mt={33}
        label="Flow meter"
        checked={flowMeter}
        onChange={({ target }) => change({ flowMeter: target.checked })}
      />
    </Group>
  );
}

function describeDraws({ drawFile, seed }: Household, kind: StudyKind): string {
  if (drawFile) {
    const days = `${drawFile.days} ${drawFile.days === 1 ? 'day' : 'days'}`;
    return `The draws of ${drawFile.name} (${days}), each lengthened or shortened to make this total.`;
  }
  return kind === 'everyday'
    ? `Invented household ${seed}: showers at habitual hours that wander, later weekends, and now and then a bath.`
    : 'An invented day of twelve draws, mostly in the morning and the evening.';
}

export function WaterUse({ form, kind }: { form: HouseholdForm; kind: StudyKind }): ReactNode {
  const { household, change } = form;
  const { gallons, people, seed, band, drawFile, learned, date } = household;
  const units = useUnits();
  const { litres, temperature } = units;
  const opening = useAction('openDrawFile');
  const dailyUse: DisplayUnit = {
    ...litres,
    show: (stored) => litres.show(stored * LITRES_PER_GALLON),
    store: (shown) => litres.store(shown) / LITRES_PER_GALLON,
  };
  const problems = fieldProblems(householdSchema, household, units, (path) =>
    path === 'gallons' ? dailyUse : undefined,
  );
  const invented = kind === 'everyday' && !drawFile;
  const open = async (): Promise<void> => {
    const opened = await opening.run({});
    if (opened) change({ drawFile: opened.drawFile, gallons: opened.gallons });
  };
  return (
    <Stack gap="xs">
      <Group gap="xs" align="flex-start">
        {invented ? (
          <NumberInput
            label="People"
            w={140}
            error={problems.people}
            value={known(people) ?? ''}
            onChange={(count) => change({ people: count === '' ? Number.NaN : Number(count) })}
          />
        ) : (
          <QuantityInput
            label="Hot water a day"
            w={140}
            unit={dailyUse}
            error={problems.gallons}
            value={known(gallons)}
            onChange={(typed = Number.NaN) => change({ gallons: typed })}
          />
        )}
        <QuantityInput
          label="Coolest"
          w={110}
          unit={temperature}
          error={problems['band.lowC']}
          value={known(band.lowC)}
          onChange={(lowC = Number.NaN) => change({ band: { ...band, lowC } })}
        />
        <QuantityInput
          label="Hottest"
          w={110}
          unit={temperature}
          error={problems['band.highC'] ?? problems.band}
          value={known(band.highC)}
          onChange={(highC = Number.NaN) => change({ band: { ...band, highC } })}
        />
        <TextInput
          type="date"
          label="Score from (optional)"
          w={170}
          error={problems.date}
          value={date ?? ''}
          onChange={({ target }) => change({ date: target.value || null })}
        />
        <Group gap="xs" mt={25} ml="auto">
          {invented && (
            <Button variant="default" onClick={() => change({ seed: (seed + 1) % MOST_SEED })}>
              Another household
            </Button>
          )}
          {drawFile && (
            <Button variant="default" onClick={() => change({ drawFile: null, learned: false })}>
              Use invented draws
            </Button>
          )}
          <Button variant="default" leftSection={<IconFileImport size={16} aria-hidden />} onClick={open}>
            Open draws…
          </Button>
        </Group>
      </Group>
      <FailureAlert title="Those draws could not be read" failure={opening.failure} />
      <Text size="sm" c="dimmed">
        {describeDraws(household, kind)}
      </Text>
      {drawFile && opening.data?.drawFile?.name === drawFile.name && <FindingList findings={opening.data.notes} />}
      {kind === 'everyday' && <EverydayFields household={household} change={change} problems={problems} />}
      {kind === 'paper' && drawFile && drawFile.days >= LEARNED_FILE_DAYS.least && (
        <Checkbox
          label={`Simulate ${Math.min(drawFile.days, LEARNED_FILE_DAYS.most)} days, learning the forecast as the controller does (slower, and closer to life)`}
          checked={learned}
          onChange={({ target }) => change({ learned: target.checked })}
        />
      )}
    </Stack>
  );
}
