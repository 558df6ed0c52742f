/** `input`: bad usage or unreadable data. `refused`: declined on the merits. `unreachable`: no answer, or bad credentials. */
export type FailureKind = 'input' | 'refused' | 'unreachable';

export interface Failure {
  kind: FailureKind | 'internal' | 'cancelled';
  message: string;
}

/** An expected failure. Its message is shown as it stands, so it names the cause and the remedy. */
export class UserError extends Error {
  constructor(
    readonly kind: FailureKind,
    message: string,
    options?: ErrorOptions,
  ) {
    super(message, options);
    this.name = 'UserError';
  }
}

export class CancelledError extends Error {
  constructor() {
    super('Cancelled.');
    this.name = 'CancelledError';
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Error classes do not survive IPC or a worker's port; this plain value does. */
export function toFailure(error: unknown): Failure {
  if (error instanceof UserError) return { kind: error.kind, message: error.message };
  return { kind: error instanceof CancelledError ? 'cancelled' : 'internal', message: messageOf(error) };
}

export function fromFailure({ kind, message }: Failure): Error {
  if (kind === 'cancelled') return new CancelledError();
  return kind === 'internal' ? new Error(message) : new UserError(kind, message);
}
