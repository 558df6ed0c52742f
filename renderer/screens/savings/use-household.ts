import { useDebouncedCallback } from '@mantine/hooks';
import { useMemo, useState } from 'react';
import { exampleHousehold, type Household, householdSchema, invalidPart } from '../../../shared/job/household.ts';
import { callMain } from '../../app/main-process.ts';
import { useJob } from '../../app/workspace.ts';
import { notifyFailure } from '../../components/notify.tsx';
import { useDraft } from '../../hooks/use-draft.ts';

const SAVE_AFTER_MS = 400;
const NOTHING: Partial<Household> = {};

export interface HouseholdForm {
  /** As typed. */
  household: Household;
  /** Undefined while a field is invalid. */
  valid?: Household;
  /** The fields that wait to be corrected. */
  unsaved: (keyof Household)[];
  change(part: Partial<Household>): void;
  discardUnsaved(): void;
}

/** Each valid field is saved with the job as it is typed. An invalid one is kept as a draft, and holds up no other. */
export function useHousehold(saved: Household | null): HouseholdForm {
  const { folder } = useJob();
  const [sound, setSound] = useState(saved ?? exampleHousehold(Intl.DateTimeFormat().resolvedOptions().timeZone));
  const [invalid, setInvalid, draft] = useDraft('savings.invalid', NOTHING);
  const household = useMemo(() => ({ ...sound, ...invalid }), [sound, invalid]);
  const valid = useMemo(() => householdSchema.safeParse(household).data, [household]);
  const save = useDebouncedCallback(
    (next: Household) => void callMain('saveHousehold', { folder, household: next }).catch(notifyFailure),
    { delay: SAVE_AFTER_MS, flushOnUnmount: true },
  );
  const change = (part: Partial<Household>): void => {
    const typed = { ...household, ...part };
    const faulty = invalidPart(typed);
    const next = { ...sound, ...Object.fromEntries(Object.entries(typed).filter(([key]) => !(key in faulty))) };
    setInvalid(faulty);
    setSound(next);
    save(next);
  };
  const unsaved = householdSchema.keyof().options.filter((key) => key in invalid);
  return { household, valid, unsaved, change, discardUnsaved: draft.discard };
}
