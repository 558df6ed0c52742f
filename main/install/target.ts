import { UserError } from '../../shared/errors.ts';
import type { InstallOutcome, InstallPreview } from '../../shared/install/values.ts';
import type { ModelFile } from '../../shared/model-file/schema.ts';

/** The link was lost after a change was sent, and the target could not be asked what it now holds. */
export class UnknownOutcomeError extends UserError {}

/** Somewhere to push a model: a controller, which runs it, or another maker's device, which only stores it. */
export interface InstallTarget {
  /** Holds no secret. */
  readonly name: string;
  /** Changes nothing. `model` is null where there is none that could be pushed. */
  preview(model: ModelFile | null): Promise<InstallPreview>;
  /** Sends only what passes the gate, and resolves only once that has been read back. */
  push(model: ModelFile, confirmed: boolean): Promise<InstallOutcome>;
  /** With a preview's `revision`, it is refused where the target has changed since. */
  undo(revision?: number): Promise<InstallOutcome>;
}
