import { setTimeout as delay } from 'node:timers/promises';
import type { ModelHistory } from '../../shared/api/controller-views.ts';
import { messageOf, UserError } from '../../shared/errors.ts';
import { type InstallOutcome, valuesOf } from '../../shared/install/values.ts';
import { requireDeployable } from '../../shared/model-file/gate.ts';
import type { ModelFile } from '../../shared/model-file/schema.ts';
import { checkModelTarget } from '../../shared/model-file/target-check.ts';
import { waterVolumeM3 } from '../../shared/tank/tank-spec.ts';
import type { ControllerClient } from '../controller/client/client.ts';
import { DroppedLinkError } from '../controller/client/transport.ts';
import { modelIdOf } from '../controller/model-id.ts';
import { type InstallTarget, UnknownOutcomeError } from './target.ts';

const PAUSES_BEFORE_ASKING_MS = [200, 1000, 3000];

const idOf = (file: ModelFile | null): string | null => file && modelIdOf(file);

async function askAgain(client: ControllerClient): Promise<ModelFile | null> {
  let cause: unknown;
  for (const pauseMs of PAUSES_BEFORE_ASKING_MS) {
    await delay(pauseMs);
    try {
      return await client.activeModel();
    } catch (error) {
      cause = error;
    }
  }
  throw new UnknownOutcomeError(
    'unreachable',
    `The link dropped midway. The controller holds the old model or the new one, whole; read it back to see which. ${messageOf(cause)}`,
  );
}

/** Sends a change and reads the model back. Where the link drops, what the controller then holds decides. */
async function changeAndVerify(
  client: ControllerClient,
  wantedId: string | null,
  send: () => Promise<ModelHistory>,
): Promise<InstallOutcome> {
  const before = await client.activeModel();
  const dropped = await send().then(
    () => false,
    (error: unknown) => {
      if (error instanceof DroppedLinkError) return true;
      throw error;
    },
  );
  const after = dropped ? await askAgain(client) : await client.activeModel().catch(() => askAgain(client));
  if (idOf(after) === wantedId) {
    return { before: before && valuesOf(before), after: after && valuesOf(after), modelId: wantedId ?? undefined };
  }
  if (dropped && idOf(after) === idOf(before)) {
    throw new UserError('unreachable', 'The link dropped midway. The controller is as it was before. Try again.');
  }
  throw new UserError(
    'refused',
    `The controller reads back ${idOf(after) ?? 'no model'} where ${wantedId ?? 'none'} was expected. Someone else may be changing it: look at its history, then try again.`,
  );
}

export function controllerTarget(client: ControllerClient, name: string = client.origin): InstallTarget {
  return {
    name,
    preview: async (model) => {
      const { heater, tank, reason } = await client.call('status', {});
      const { canUndo, revision } = await client.call('history', {});
      const current = await client.activeModel();
      return {
        controlling: { heaterName: heater.name, reason },
        current: current && valuesOf(current),
        upToDate: model !== null && idOf(current) === idOf(requireDeployable(model)),
        check: model ? checkModelTarget(model, { ...heater, volumeM3: waterVolumeM3(tank) }) : { outcome: 'allowed' },
        revision: canUndo ? revision : null,
      };
    },
    push: async (model, confirmed) => {
      const body = requireDeployable(model);
      const query = { otherHeater: confirmed ? ('confirmed' as const) : undefined };
      return changeAndVerify(client, modelIdOf(body), () => client.call('push', { query, body }));
    },
    undo: async (seenRevision) => {
      const { revision, previous } = await client.call('history', {});
      const body = { revision: seenRevision ?? revision };
      return changeAndVerify(client, previous?.id ?? null, () => client.call('undo', { body }));
    },
  };
}
