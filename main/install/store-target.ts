import * as z from 'zod';
import { toFailure, UserError } from '../../shared/errors.ts';
import {
  describeStore,
  type ModelStore,
  type StoreReceipt,
  storeReceiptSchema,
} from '../../shared/heater/model-store.ts';
import { compareValues, describeChange } from '../../shared/install/values.ts';
import type { LinkOptions } from '../heaters/connect-device.ts';
import { previewStore, pushToStore, readStore, undoPush } from '../heaters/stores/push-to-store.ts';
import { StoredFile } from '../system/stored-file.ts';
import { type InstallTarget, UnknownOutcomeError } from './target.ts';

const RECEIPTS_KEPT = 100;

const receiptsSchema = z.object({ receipts: z.array(storeReceiptSchema) });

/** A store keeps no history, so what each push replaced is kept in the file at `receiptsPath`. */
export function storeTarget(store: ModelStore, receiptsPath: string, options: LinkOptions = {}): InstallTarget {
  const name = describeStore(store);
  const file = new StoredFile(receiptsPath, receiptsSchema);
  const readReceipts = async (): Promise<StoreReceipt[]> => (await file.read())?.receipts ?? [];
  const lastHere = (receipts: StoreReceipt[]): number =>
    receipts.findLastIndex((receipt) => describeStore(receipt.store) === name);
  return {
    name,
    preview: async (model) => {
      const last = lastHere(await readReceipts());
      const revision = last < 0 ? null : last;
      if (!model)
        return { current: await readStore(store, options), upToDate: false, check: { outcome: 'allowed' }, revision };
      const { current, next, check } = await previewStore(model, store, options);
      const upToDate = compareValues(current, next).every((change) => describeChange(change) === 'same');
      return { current, upToDate, check, revision };
    },
    push: async (model, confirmed) => {
      const receipts = await readReceipts();
      const { current: before } = await previewStore(model, store, options);
      let isSent = false;
      const keepReceipt = async (receipt: StoreReceipt): Promise<void> => {
        await file.write({ receipts: [...receipts, receipt].slice(-RECEIPTS_KEPT) });
        isSent = true;
      };
      try {
        return { before, after: (await pushToStore(model, store, { ...options, confirmed, keepReceipt })).readBack };
      } catch (error) {
        if (!isSent) throw error;
        const { kind, message } = toFailure(error);
        if (kind === 'unreachable') {
          throw new UnknownOutcomeError(kind, `The push was not read back, and can be undone. ${message}`);
        }
        await file.write({ receipts });
        throw error;
      }
    },
    undo: async (revision) => {
      const receipts = await readReceipts();
      const last = lastHere(receipts);
      if (last < 0)
        throw new UserError('refused', `${receiptsPath} records no push to ${name}, so none can be undone.`);
      if ((revision ?? last) !== last)
        throw new UserError('refused', `${name} has changed meanwhile. Look at it again, then undo.`);
      const before = await readStore(store, options);
      const after = await undoPush({ ...receipts[last], store }, options);
      await file.write({ receipts: receipts.toSpliced(last, 1) });
      return { before, after };
    },
  };
}
