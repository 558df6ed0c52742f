import { Button, Checkbox, Group, Input, Radio, SimpleGrid, Stack, Textarea, TextInput } from '@mantine/core';
import { type Dispatch, type ReactNode, type SetStateAction, type SubmitEvent, useState } from 'react';
import type { Failure } from '../../../shared/errors.ts';
import type { JobDetails } from '../../../shared/job/job.ts';
import { DISPLAY_UNITS } from '../../../shared/tank/display.ts';
import { HIGHEST_VALVED_LIMIT_C, type TankSpec, WIRINGS, type Wiring } from '../../../shared/tank/tank-spec.ts';
import { FailureAlert } from '../../components/failure-alert.tsx';
import { QuantityInput } from '../../components/quantity-input.tsx';
import { Panel } from '../../components/screen.tsx';
import { UnitSwitch } from '../../components/unit-switch.tsx';
import { checkDraft, type JobDraft, type TankNumber, unitsOfTankNumbers } from './job-draft.ts';

const WIRING_WORDS: Record<Wiring, { label: string; description: string }> = {
  independent: { label: 'A switch for each element', description: 'Every plan and control law works.' },
  interlocked: {
    label: 'A switch each, upper thermostat first',
    description: 'The lower element gets power only once the upper thermostat is satisfied.',
  },
  'single-relay': {
    label: 'One switch ahead of the thermostats',
    description: 'The thermostats run upper, then lower, by themselves.',
  },
};

interface JobFormProps {
  draft: JobDraft;
  setDraft: Dispatch<SetStateAction<JobDraft>>;
  submitLabel: string;
  busy: boolean;
  failure?: Failure;
  onSubmit(details: JobDetails): void;
  /** Further buttons. */
  children?: ReactNode;
}

export function JobForm({ draft, setDraft, submitLabel, busy, failure, onSubmit, children }: JobFormProps): ReactNode {
  const [submitted, setSubmitted] = useState(false);
  const units = DISPLAY_UNITS[draft.units];
  const checked = checkDraft(draft, units);
  const problems = submitted ? checked.problems : {};
  const { tank } = draft;
  const changeTank = (change: Partial<TankSpec>): void =>
    setDraft((last) => ({ ...last, tank: { ...last.tank, ...change } }));

  const text = (
    field: 'name' | 'site' | 'technician' | 'heaterSerial' | 'controllerSerial',
    label: string,
    required = false,
  ): ReactNode => (
    <TextInput
      label={label}
      withAsterisk={required}
      value={draft[field]}
      error={problems[field]}
      onChange={(event) => setDraft({ ...draft, [field]: event.target.value })}
    />
  );
  const number = (field: TankNumber, label: string, required = false): ReactNode => (
    <QuantityInput
      label={label}
      withAsterisk={required}
      unit={unitsOfTankNumbers(units)[field]}
      value={tank[field]}
      error={problems[`tank.${field}`]}
      onChange={(value) => changeTank({ [field]: value })}
    />
  );
  const submit = (event: SubmitEvent<HTMLFormElement>): void => {
    event.preventDefault();
    setSubmitted(true);
    const form = event.currentTarget;
    if (checked.details) onSubmit(checked.details);
    else requestAnimationFrame(() => form.querySelector<HTMLElement>('[aria-invalid="true"]')?.focus());
  };

  return (
    <form onSubmit={submit} noValidate>
      <Stack>
        <SimpleGrid cols={{ base: 2, lg: 3 }}>
          <Panel title="Site">
            {text('name', 'Job name', true)}
            {text('site', 'Address')}
            {text('technician', 'Technician')}
            <SimpleGrid cols={2} spacing="sm">
              {text('heaterSerial', 'Heater serial')}
              {text('controllerSerial', 'Controller serial')}
            </SimpleGrid>
            <Textarea
              label="Notes"
              rows={3}
              value={draft.notes}
              error={problems.notes}
              onChange={(event) => setDraft({ ...draft, notes: event.target.value })}
            />
          </Panel>
          <Panel
            title="Tank"
            actions={<UnitSwitch value={draft.units} onChange={(system) => setDraft({ ...draft, units: system })} />}
          >
            <SimpleGrid cols={2} spacing="sm">
              {number('volumeL', 'Tank volume', true)}
              {number('elementW', 'Element rating', true)}
            </SimpleGrid>
            <Checkbox
              label="This volume is from the label"
              description="Tanks hold about 10% less than their label says. TankFit allows for that."
              checked={tank.volumeIsLabel ?? false}
              onChange={(event) => changeTank({ volumeIsLabel: event.target.checked })}
            />
            <SimpleGrid cols={2} spacing="sm">
              {number('ratedVoltageV', 'Rated voltage')}
              {number('supplyVoltageV', 'Supply voltage')}
              {number('heightM', 'Tank height')}
              {number('limitC', 'Temperature limit')}
            </SimpleGrid>
            <Checkbox
              label="A mixing valve is fitted at the outlet"
              description={`The limit may then be up to ${units.temperature.format(HIGHEST_VALVED_LIMIT_C, 0)}.`}
              checked={tank.mixingValve ?? false}
              onChange={(event) => changeTank({ mixingValve: event.target.checked || undefined })}
            />
            <Input.Description>
              A test stops heating at the limit. Water above {units.temperature.format(49, 0)} can scald.
            </Input.Description>
          </Panel>
          <Panel title="Wiring and sensors">
            <Radio.Group
              aria-label="Wiring"
              value={tank.wiring}
              onChange={(value) => {
                const wiring = WIRINGS.find((known) => known === value);
                changeTank({ wiring, simultaneous: wiring === 'independent' && tank.simultaneous });
              }}
            >
              <Stack gap="xs">
                {WIRINGS.map((wiring) => (
                  <Radio key={wiring} value={wiring} {...WIRING_WORDS[wiring]} />
                ))}
              </Stack>
            </Radio.Group>
            <Checkbox
              label="The circuit carries both elements at once"
              description="Stock wiring does not. Tick this only if you have checked the cable and breaker."
              disabled={tank.wiring !== 'independent'}
              checked={tank.simultaneous ?? false}
              onChange={(event) => changeTank({ simultaneous: event.target.checked })}
            />
            <SimpleGrid cols={2} spacing="sm">
              {number('ambientC', 'Room temperature')}
              {number('inletC', 'Cold water')}
            </SimpleGrid>
            <Input.Description>
              Needed only where there is no probe for them. You assign the tank's probes when you connect.
            </Input.Description>
          </Panel>
        </SimpleGrid>
        <FailureAlert failure={failure} />
        <Group gap="xs">
          <Button type="submit" loading={busy}>
            {submitLabel}
          </Button>
          {children}
        </Group>
      </Stack>
    </form>
  );
}
