import {
  Button,
  Checkbox,
  Fieldset,
  Group,
  Modal,
  NumberInput,
  SegmentedControl,
  SimpleGrid,
  Stack,
  Text,
  TextInput,
} from '@mantine/core';
import { type FormEvent, Fragment, type ReactNode, useState } from 'react';
import type { Failure } from '../../../shared/errors.ts';
import { fieldProblems } from '../../../shared/field-problems.ts';
import { findingText } from '../../../shared/identify/findings/finding-text.ts';
import {
  BOUNDABLE_PARAMETERS,
  BOUNDED_NAMES,
  type BoundableParameter,
  type FitMethod,
  STEP_RANGE_S,
} from '../../../shared/identify/result.ts';
import { PARAMETER_LABELS } from '../../../shared/identify/summary.ts';
import { type JobFitSettings, jobFitSettingsSchema, LONGEST_FIT_NAME } from '../../../shared/job/saved-fit.ts';
import type { DisplayUnit, DisplayUnits } from '../../../shared/tank/display.ts';
import { capitalised } from '../../../shared/text.ts';
import { useUnits } from '../../app/workspace.ts';
import { Busy } from '../../components/busy.tsx';
import { FailureAlert } from '../../components/failure-alert.tsx';
import { QuantityInput } from '../../components/quantity-input.tsx';
import type { Fits } from '../fit/use-fits.ts';

type Ends = [number | undefined, number | undefined];

/** Stands for "no upper bound", which JSON cannot hold. */
const UNBOUNDED = 1000;

const PERCENT: DisplayUnit = {
  symbol: '%',
  show: (share) => 100 * share,
  store: (percent) => percent / 100,
  format: (share) => `${Math.round(100 * (share ?? 0))}%`,
};

function unitOf(name: BoundableParameter, units: DisplayUnits): DisplayUnit {
  if (name.endsWith('Share')) return PERCENT;
  return name.startsWith('V') ? units.volume : units.conductance;
}

/** With its symbol, where the tables of results have one. */
function labelOf(name: BoundableParameter): string {
  const words = capitalised(BOUNDED_NAMES[name].replace(/^the /, ''));
  return name in PARAMETER_LABELS ? `${words}, ${name}` : words;
}

/** A fit's settings in a few words. */
export function describeSettings(
  { method, stepS = 300, bounds = {}, inletC, logNames }: JobFitSettings,
  units: DisplayUnits,
): string {
  const limits = BOUNDABLE_PARAMETERS.flatMap((name) => {
    if (!bounds[name]) return [];
    const [low, high] = bounds[name].map((end) => unitOf(name, units).format(end));
    if (bounds[name][1] === UNBOUNDED) return [`${BOUNDED_NAMES[name]} at least ${low}`];
    return [`${BOUNDED_NAMES[name]} ${low === high ? `fixed at ${low}` : `${low} to ${high}`}`];
  });
  const how = { ols: `Published regression at ${stepS} s`, refined: 'Layered fit', label: 'Not measured' }[method];
  const inlet = inletC === undefined ? [] : [`cold water at ${units.temperature.format(inletC, 1)}`];
  return [how, ...limits, ...inlet, ...(logNames ?? [])].join('; ');
}

interface FitDialogProps {
  initial: JobFitSettings;
  logNames: string[];
  /** A fit of one of these names would be replaced. */
  otherNames: string[];
  fits: Pick<Fits, 'fitting' | 'progress' | 'cancel'>;
  /** Why the last try made no fit. The dialog stays open, with its entries. */
  failure?: Failure;
  onFit(settings: JobFitSettings): void;
  onClose(): void;
}

function endProblem(name: BoundableParameter, ends: Ends, end: number): string | undefined {
  const [low = 0, high = UNBOUNDED] = ends;
  if (name.endsWith('Share') && (ends[end] ?? 0) > 1) return 'At most 100%.';
  return end === 1 && low > high ? 'Less than the lower end.' : undefined;
}

function BoundFields({ ends, onChange }: { ends: Ends[]; onChange(ends: Ends[]): void }): ReactNode {
  const units = useUnits();
  return (
    <Fieldset legend="Fix or bound a parameter">
      <Text size="xs" c="dimmed" mb="xs">
        Give the same value twice to fix a parameter. An empty field leaves it free.
      </Text>
      <SimpleGrid cols={3} spacing="xs" verticalSpacing={6} style={{ alignItems: 'center' }}>
        {BOUNDABLE_PARAMETERS.map((name, row) => {
          return (
            <Fragment key={name}>
              <Text size="sm">{labelOf(name)}</Text>
              {['at least', 'at most'].map((words, end) => (
                <QuantityInput
                  key={words}
                  size="xs"
                  aria-label={`${labelOf(name)} ${words}`}
                  placeholder={words}
                  allowNegative={false}
                  unit={unitOf(name, units)}
                  value={ends[row][end]}
                  error={endProblem(name, ends[row], end)}
                  onChange={(value) => onChange(ends.with(row, ends[row].with(end, value) as Ends))}
                />
              ))}
            </Fragment>
          );
        })}
      </SimpleGrid>
    </Fieldset>
  );
}

export function FitDialog({ initial, logNames, otherNames, fits, failure, onFit, onClose }: FitDialogProps): ReactNode {
  const units = useUnits();
  const [name, setName] = useState(initial.name);
  const [method, setMethod] = useState<FitMethod>(initial.method === 'label' ? 'refined' : initial.method);
  const [inletC, setInletC] = useState(initial.inletC);
  const [stepS, setStepS] = useState<string | number>(initial.stepS ?? 300);
  const [fitted, setFitted] = useState(logNames.filter((log) => initial.logNames?.includes(log) ?? true));
  const [ends, setEnds] = useState(
    BOUNDABLE_PARAMETERS.map((parameter): Ends => {
      const [low, high] = initial.bounds?.[parameter] ?? [0, UNBOUNDED];
      return [low === 0 && high > 0 ? undefined : low, high === UNBOUNDED ? undefined : high];
    }),
  );
  const isRefined = method === 'refined';
  const problems = {
    name:
      (name.trim() === '' && 'Give the fit a name.') ||
      (otherNames.includes(name.trim()) && 'Another fit has this name.'),
    step:
      !isRefined &&
      !(Number(stepS) >= STEP_RANGE_S[0] && Number(stepS) <= STEP_RANGE_S[1]) &&
      `Give ${STEP_RANGE_S.join(' to ')} seconds.`,
    inlet: isRefined && fieldProblems(jobFitSettingsSchema, { ...initial, inletC }, units).inletC,
    logs: fitted.length === 0 && 'Choose at least one log.',
    bounds:
      isRefined &&
      BOUNDABLE_PARAMETERS.some((parameter, row) => [0, 1].some((end) => endProblem(parameter, ends[row], end))),
  };

  const submit = (event: FormEvent): void => {
    event.preventDefault();
    if (fits.fitting || Object.values(problems).some(Boolean)) return;
    const bounds = BOUNDABLE_PARAMETERS.flatMap((parameter, row) => {
      const [low, high] = ends[row];
      return low === undefined && high === undefined ? [] : [[parameter, [low ?? 0, high ?? UNBOUNDED]]];
    });
    onFit({
      name: name.trim(),
      method,
      ...(isRefined ? bounds.length > 0 && { bounds: Object.fromEntries(bounds) } : { stepS: Number(stepS) }),
      ...(isRefined && inletC !== undefined && { inletC }),
      ...(fitted.length < logNames.length && { logNames: fitted }),
    });
  };
  return (
    <Modal opened onClose={onClose} closeOnClickOutside={false} title="Fit settings" size="lg">
      <form onSubmit={submit}>
        <Stack gap="sm">
          <TextInput
            label="Name"
            description="A new name keeps the earlier fit beside this one."
            data-autofocus
            maxLength={LONGEST_FIT_NAME}
            value={name}
            error={problems.name}
            onChange={(event) => setName(event.currentTarget.value)}
          />
          <SegmentedControl
            aria-label="Method"
            value={method}
            onChange={setMethod}
            data={[
              { value: 'refined', label: 'Refined: layered fit' },
              { value: 'ols', label: 'Published: regression' },
            ]}
          />
          {isRefined ? (
            <>
              <BoundFields ends={ends} onChange={setEnds} />
              <QuantityInput
                label="Cold water"
                description="Counts only where water was drawn. Left empty, it comes from the log or the job, or is fitted."
                unit={units.temperature}
                value={inletC}
                error={problems.inlet}
                onChange={setInletC}
              />
            </>
          ) : (
            <NumberInput
              label="Step (seconds)"
              description="The paper uses 300."
              value={stepS}
              onChange={setStepS}
              error={problems.step}
            />
          )}
          {logNames.length > 1 && (
            <Checkbox.Group label="Logs to fit" value={fitted} onChange={setFitted} error={problems.logs}>
              <Group gap="sm" my={4}>
                {logNames.map((log) => (
                  <Checkbox key={log} value={log} label={log} />
                ))}
              </Group>
            </Checkbox.Group>
          )}
          <FailureAlert
            title="The fit could not be made"
            failure={failure && { ...failure, message: findingText(failure.message, units) }}
          />
          {fits.fitting ? (
            <Busy label="Fitting…" progress={fits.progress} onCancel={fits.cancel} />
          ) : (
            <Group justify="flex-end">
              <Button type="submit">Fit</Button>
            </Group>
          )}
        </Stack>
      </form>
    </Modal>
  );
}
