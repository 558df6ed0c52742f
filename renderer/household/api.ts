const STORED_AS = 'tankfit-household-token';
const ANSWER_WITHIN_MS = 15_000;

/** The controller answered, and said no. Any other failure means that it could not be reached. */
export class Refusal extends Error {
  constructor(
    readonly status: number,
    message: string,
  ) {
    super(message);
  }
}

/** A browser that blocks storage throws at the mention of it. */
function withStorage(work: (storage: Storage) => string | null | undefined): string | null {
  try {
    return work(localStorage) ?? null;
  } catch {
    return null;
  }
}

/** The link's fragment never leaves the phone. It stays in the address, so that a bookmark works without storage. */
export const currentToken = (): string | null =>
  new URLSearchParams(location.hash.slice(1)).get('token') ?? withStorage((storage) => storage.getItem(STORED_AS));

/** Takes the key alone, or the whole link. */
export function chooseToken(typed: string): void {
  history.replaceState(null, '', `#${new URLSearchParams({ token: typed.replace(/^.*#token=|\s/g, '') })}`);
}

export async function request<Result>(method: string, path: string, body?: object): Promise<Result> {
  const token = currentToken() ?? '';
  if (!/^[\x21-\x7e]+$/.test(token)) throw new Refusal(401, 'There is no token.');
  const answer = await fetch(path, {
    method,
    headers: { Authorization: `Bearer ${token}` },
    body: JSON.stringify(body),
    signal: AbortSignal.timeout(ANSWER_WITHIN_MS),
  });
  const value = await answer.json();
  if (!answer.ok) throw new Refusal(answer.status, value.error.message);
  withStorage((storage) => void storage.setItem(STORED_AS, token));
  return value;
}
