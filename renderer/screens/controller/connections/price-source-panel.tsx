import { Alert, Button, Group, Text } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { type PriceFeedView, type PriceSourceKind, priceSourceSchema } from '../../../../shared/api/price-feed.ts';
import { describeCharges } from '../../../../shared/control/tariff/describe-series.ts';
import { type Charges, chargesSchema } from '../../../../shared/control/tariff/tariff.ts';
import { fieldProblems } from '../../../../shared/field-problems.ts';
import { useJob, useUnits } from '../../../app/workspace.ts';
import { StatusIcon } from '../../../components/badges.tsx';
import { FailureAlert } from '../../../components/failure-alert.tsx';
import { Panel } from '../../../components/screen.tsx';
import { ChargesFields } from '../../../components/tariff/charges-fields.tsx';
import { useAction } from '../../../hooks/use-action.ts';
import { useDraft } from '../../../hooks/use-draft.ts';
import { useQuery } from '../../../hooks/use-query.ts';
import { Fields, settingsFrom, type Typed } from './fields.tsx';
import { KIND_FIELD, SOURCE_FIELDS } from './source-fields.ts';

const POLL_MS = 5000;

interface SourceDraft {
  typed: Typed;
  charges: Charges | null;
}

function SourceForm({ draft, onChange }: { draft: SourceDraft; onChange(draft: SourceDraft | null): void }): ReactNode {
  const { folder } = useJob();
  const units = useUnits();
  const saving = useAction('changePriceFeed');
  const [isTried, setTried] = useState(false);
  const { typed, charges } = draft;
  const fields = [KIND_FIELD, ...SOURCE_FIELDS[settingsFrom([KIND_FIELD], typed).kind as PriceSourceKind]];
  const settings = settingsFrom(fields, typed);
  const save = async (): Promise<void> => {
    setTried(true);
    const source = priceSourceSchema.safeParse(settings).data;
    if (!source || !chargesSchema.nullable().safeParse(charges).success) return;
    const view = await saving.run({ folder, change: { source, charges } });
    // A token cannot be read back, so the form stays until the source has answered.
    if (view?.fetchedAtS) onChange(null);
  };
  // Nothing typed for one source may go to another: least of all its token.
  const type = (next: Typed): void =>
    onChange({ charges, typed: next.kind === typed.kind ? next : { kind: next.kind } });
  return (
    <>
      <Fields
        fields={fields}
        typed={typed}
        problems={isTried ? fieldProblems(priceSourceSchema, settings, units) : {}}
        onChange={type}
      />
      <ChargesFields
        currency="the main unit"
        value={charges ?? undefined}
        onChange={(next) => onChange({ typed, charges: next })}
      />
      <FailureAlert failure={saving.failure} />
      <Group gap="xs" justify="flex-end">
        <Button variant="default" onClick={() => onChange(null)}>
          {saving.data ? 'Close' : 'Cancel'}
        </Button>
        <Button loading={saving.busy} onClick={save}>
          Use this source
        </Button>
      </Group>
    </>
  );
}

function FeedState({ view, timeZone }: { view: PriceFeedView; timeZone: string }): ReactNode {
  const { source, charges, currency, pricesUntilS, problem } = view;
  const until =
    pricesUntilS &&
    new Date(1000 * pricesUntilS).toLocaleString('en-GB', { dateStyle: 'medium', timeStyle: 'short', timeZone });
  if (!source)
    return <Text size="sm">None. Prices stay as they were entered{until ? `, and end on ${until}` : ''}.</Text>;
  return (
    <Group gap="xs" align="flex-start" wrap="nowrap">
      <StatusIcon status={problem || !until ? 'warn' : 'pass'} />
      <div>
        <Text size="sm">
          {source.name}: {until ? `prices in ${currency} are known until ${until}.` : 'there is no price for now.'}
        </Text>
        {problem && <Text size="sm">{problem} The controller keeps asking.</Text>}
        {charges && (
          <Text size="sm" c="dimmed">
            With {describeCharges(charges)} Charges are changed under Settings and tariff.
          </Text>
        )}
      </div>
    </Group>
  );
}

export function PriceSourcePanel({ timeZone }: { timeZone: string }): ReactNode {
  const { folder } = useJob();
  const { data, failure } = useQuery('priceFeed', { folder }, { pollMs: POLL_MS });
  const [draft, setDraft] = useDraft<SourceDraft | null>('controller.price-source', null, { secret: true });
  const [fetching, removing] = [useAction('fetchPrices'), useAction('changePriceFeed')];
  const actions = data && !draft && (
    <>
      {data.source && (
        <>
          <Button variant="default" loading={fetching.busy} onClick={() => fetching.run({ folder })}>
            Fetch now
          </Button>
          <Button
            variant="default"
            loading={removing.busy}
            onClick={() => removing.run({ folder, change: { source: null } })}
          >
            Stop renewing
          </Button>
        </>
      )}
      <Button
        variant="default"
        onClick={() => setDraft({ typed: { kind: data.source?.kind ?? 'entsoe' }, charges: data.charges })}
      >
        {data.source ? 'Change the source' : 'Choose a source'}
      </Button>
    </>
  );
  return (
    <Panel title="Price source" intro="Day-ahead prices that the controller fetches by itself." actions={actions}>
      <FailureAlert failure={data ? (fetching.failure ?? removing.failure) : failure} />
      {data && <FeedState view={data} timeZone={timeZone} />}
      {draft && <SourceForm draft={draft} onChange={setDraft} />}
    </Panel>
  );
}

/** For the tariff's editor, whose prices a source would replace. */
export function PriceSourceHint(): ReactNode {
  const source = useQuery('priceFeed', { folder: useJob().folder }).data?.source;
  if (!source) return null;
  return (
    <Alert color="blue">
      These prices renew themselves from {source.name}. The charges can be changed here. Any other tariff is replaced
      within minutes, unless you first choose Stop renewing under Price source.
    </Alert>
  );
}
