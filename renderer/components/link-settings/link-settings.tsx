import { Button, Group, NativeSelect, PasswordInput, SimpleGrid, Stack } from '@mantine/core';
import { IconChevronDown, IconChevronUp } from '@tabler/icons-react';
import { type ReactNode, type SyntheticEvent, useState } from 'react';
import { type DeviceLink, LINK_LABELS, type LinkKind, secretRequestFor } from '../../../shared/heater/link.ts';
import { mayHoldSecret } from '../../app/draft-store.ts';
import { useAction } from '../../hooks/use-action.ts';
import { useDraft } from '../../hooks/use-draft.ts';
import { FailureAlert } from '../failure-alert.tsx';
import { notifyDone } from '../notify.tsx';
import { FieldInput } from './field-input.tsx';
import { draftOf, linkFrom, withValue } from './link-draft.ts';
import { type Field, LINK_FORMS, type RowsForm } from './link-forms.ts';
import { RowsEditor } from './rows-editor.tsx';

const ALL_KINDS = Object.keys(LINK_LABELS) as LinkKind[];

interface LinkSettingsProps {
  /** What is typed is kept under this name, until the caller discards it. */
  draftName: string;
  kinds?: LinkKind[];
  initial?: DeviceLink;
  /** Leaves out the registers, topics and timers of a heater's channels. */
  addressOnly?: boolean;
  submitLabel: string;
  busy?: boolean;
  /** Called once a typed secret is in the keyring. The link itself never holds it. */
  onSubmit(link: DeviceLink): void;
  onCancel?(): void;
}

/** How to reach one device. */
export function LinkSettings({
  draftName,
  kinds = ALL_KINDS,
  initial,
  addressOnly,
  submitLabel,
  busy,
  onSubmit,
  onCancel,
}: LinkSettingsProps): ReactNode {
  const [saved] = useState(() => draftOf(initial ?? { kind: kinds[0] }));
  const [draft, setDraft] = useDraft(draftName, saved, { secret: ({ values }) => mayHoldSecret(String(values.url)) });
  const [secret, setSecret] = useDraft(`${draftName}.secret`, '', { secret: true });
  const [submitted, setSubmitted] = useState(false);
  const [showsMore, setShowsMore] = useState(false);
  const keeping = useAction('setSecret');
  const { address, secretLabel, tls = [], ...channelParts } = LINK_FORMS[draft.kind];
  const { channelFields = [], channelRows = [], moreFields = [], moreRows = [] } = addressOnly ? {} : channelParts;
  const { link, problems: allProblems } = linkFrom(draft);
  const problems = submitted ? allProblems : {};
  const further = [...moreFields, ...tls];

  const chooseKind = (kind: LinkKind): void => {
    setDraft(draftOf({ kind }));
    setSecret('');
    setSubmitted(false);
  };

  const submit = async (event: SyntheticEvent<HTMLFormElement>): Promise<void> => {
    event.preventDefault();
    const form = event.currentTarget;
    setSubmitted(true);
    if (!link) {
      const isHidden = (path: string): boolean => [...further, ...moreRows].some((part) => path.startsWith(part.path));
      if (Object.keys(allProblems).some(isHidden)) setShowsMore(true);
      requestAnimationFrame(() => form.querySelector<HTMLElement>('[aria-invalid="true"]')?.focus());
      return;
    }
    if (secret !== '' && link.kind !== 'modbus' && link.kind !== 'modbus-rtu') {
      const stored = await keeping.run({ name: secretRequestFor(link).account, value: secret });
      if (!stored) return;
      if (!stored.kept) notifyDone('This computer has no keyring, so the secret is kept only until TankFit quits.');
    }
    onSubmit(link);
  };

  const input = (field: Field): ReactNode => (
    <FieldInput
      key={field.path}
      field={field}
      value={draft.values[field.path]}
      problem={problems[field.path]}
      onChange={(value) => setDraft(withValue(draft, field.path, value))}
    />
  );

  const table = (form: RowsForm): ReactNode => (
    <RowsEditor
      key={form.path}
      form={form}
      rows={draft.rows[form.path] ?? []}
      problems={problems}
      onChange={(rows) => setDraft({ ...draft, rows: { ...draft.rows, [form.path]: rows } })}
    />
  );

  const Chevron = showsMore ? IconChevronUp : IconChevronDown;
  return (
    <form onSubmit={submit} noValidate>
      <Stack gap="sm">
        <SimpleGrid cols={3} verticalSpacing="xs">
          {kinds.length > 1 && (
            <NativeSelect
              label="Kind of device"
              value={draft.kind}
              data={kinds.map((value) => ({ value, label: LINK_LABELS[value] }))}
              onChange={({ target }) => chooseKind(target.value as LinkKind)}
            />
          )}
          {address.map(input)}
          {secretLabel && (
            <PasswordInput
              label={secretLabel}
              placeholder={initial ? 'Unchanged' : undefined}
              description="Goes to this computer's keyring, never into a profile or a job."
              inputWrapperOrder={['label', 'input', 'description']}
              visibilityToggleButtonProps={{ 'aria-label': 'Show what is typed' }}
              autoComplete="off"
              value={secret}
              onChange={({ target }) => setSecret(target.value)}
            />
          )}
          {channelFields.map(input)}
        </SimpleGrid>
        {channelRows.map(table)}
        {showsMore && further.length > 0 && (
          <SimpleGrid cols={3} verticalSpacing="xs">
            {further.map(input)}
          </SimpleGrid>
        )}
        {showsMore && moreRows.map(table)}
        <FailureAlert failure={keeping.failure} />
        <Group gap="xs">
          <Button type="submit" loading={busy || keeping.busy}>
            {submitLabel}
          </Button>
          {onCancel && (
            <Button variant="default" onClick={onCancel}>
              Cancel
            </Button>
          )}
          {further.length > 0 && (
            <Button
              variant="subtle"
              aria-expanded={showsMore}
              rightSection={<Chevron size={16} aria-hidden />}
              onClick={() => setShowsMore(!showsMore)}
            >
              More settings
            </Button>
          )}
        </Group>
      </Stack>
    </form>
  );
}
