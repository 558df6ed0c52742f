import type { ApiErrorCode } from '../../shared/api/controller-routes.ts';
import { type FailureKind, UserError } from '../../shared/errors.ts';

const KIND_BY_CODE = new Map<string, FailureKind>([
  ['bad-request', 'input'],
  ['too-large', 'input'],
  ['no-model', 'refused'],
  ['refused', 'refused'],
] satisfies [ApiErrorCode, FailureKind][]);

/** A failure as it crosses the API. The code is any text on arrival, since a newer controller may know more codes. */
export class ApiError<Code extends string = ApiErrorCode> extends UserError {
  constructor(
    readonly code: Code,
    message: string,
  ) {
    super(KIND_BY_CODE.get(code) ?? 'unreachable', message);
  }
}
