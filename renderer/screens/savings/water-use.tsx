import { Button, Checkbox, Group, Stack, Text, TextInput } from '@mantine/core';
import { IconFileImport } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { bandSchema } from '../../../shared/control/settings.ts';
import { GALLONS_RANGE } from '../../../shared/control/study/study.ts';
import { type Household, householdSchema, LEARNING_DAYS } from '../../../shared/job/household.ts';
import { LITRES_PER_GALLON } from '../../../shared/tank/units.ts';
import { useUnits } from '../../app/workspace.ts';
import { FailureAlert } from '../../components/failure-alert.tsx';
import { FindingList } from '../../components/finding-list.tsx';
import { QuantityInput } from '../../components/quantity-input.tsx';
import { useAction } from '../../hooks/use-action.ts';

const known = (value: number): number | undefined => (Number.isNaN(value) ? undefined : value);

export function WaterUse({
  household,
  change,
}: {
  household: Household;
  change(part: Partial<Household>): void;
}): ReactNode {
  const { gallons, band, drawFile, learned, date } = household;
  const { litres, temperature, difference } = useUnits();
  const opening = useAction('openDrawFile');
  const [least, most] = GALLONS_RANGE.map((limit) => litres.format(limit * LITRES_PER_GALLON));
  const bandIsValid = bandSchema.safeParse(band).success;
  const open = async (): Promise<void> => {
    const opened = await opening.run({});
    if (opened) change({ drawFile: opened.drawFile, gallons: opened.gallons });
  };
  return (
    <Stack gap="xs">
      <Group gap="xs" align="flex-start">
        <QuantityInput
          label="Hot water a day"
          w={140}
          unit={litres}
          error={!householdSchema.shape.gallons.safeParse(gallons).success && `From ${least} to ${most}`}
          value={known(gallons * LITRES_PER_GALLON)}
          onChange={(dailyL = Number.NaN) => change({ gallons: dailyL / LITRES_PER_GALLON })}
        />
        <QuantityInput
          label="Coolest"
          w={110}
          unit={temperature}
          error={!bandIsValid}
          value={known(band.lowC)}
          onChange={(lowC = Number.NaN) => change({ band: { ...band, lowC } })}
        />
        <QuantityInput
          label="Hottest"
          w={110}
          unit={temperature}
          error={!bandIsValid}
          value={known(band.highC)}
          onChange={(highC = Number.NaN) => change({ band: { ...band, highC } })}
        />
        <TextInput
          type="date"
          label="Day to score (optional)"
          w={170}
          error={!householdSchema.shape.date.safeParse(date).success && 'Check the year'}
          value={date ?? ''}
          onChange={({ target }) => change({ date: target.value || null })}
        />
        <Group gap="xs" mt={25} ml="auto">
          {drawFile && (
            <Button variant="default" onClick={() => change({ drawFile: null, learned: false })}>
              Use the built-in day
            </Button>
          )}
          <Button variant="default" leftSection={<IconFileImport size={16} aria-hidden />} onClick={open}>
            Open draws…
          </Button>
        </Group>
      </Group>
      {!bandIsValid && (
        <Text size="xs" c="var(--mantine-color-error)">
          Give two temperatures from {temperature.format(25, 0)} to {temperature.format(63, 0)}, the hottest at least{' '}
          {difference.format(2, 1)} above the coolest.
        </Text>
      )}
      <FailureAlert title="Those draws could not be read" failure={opening.failure} />
      <Text size="sm" c="dimmed">
        {drawFile
          ? `The draws of ${drawFile.name} (${drawFile.days} ${drawFile.days === 1 ? 'day' : 'days'}), each lengthened or shortened to make this total.`
          : 'An invented day of twelve draws, mostly in the morning and the evening.'}
      </Text>
      {drawFile && opening.data?.drawFile?.name === drawFile.name && <FindingList findings={opening.data.notes} />}
      {drawFile && drawFile.days >= LEARNING_DAYS.least && (
        <Checkbox
          label={`Simulate ${Math.min(drawFile.days, LEARNING_DAYS.most)} days, learning the forecast as the controller does (slower, and closer to life)`}
          checked={learned}
          onChange={({ target }) => change({ learned: target.checked })}
        />
      )}
    </Stack>
  );
}
