import type { HouseholdAccess } from '../../../shared/api/controller-views.ts';
import { UserError } from '../../../shared/errors.ts';
import type { HouseholdLink } from '../../../shared/household/link.ts';
import { isLoopback } from '../address.ts';
import type { ControllerClient } from './client.ts';

export function linkOf({ origin, fingerprint }: ControllerClient, { token }: HouseholdAccess): HouseholdLink | null {
  return token === null ? null : { origin, token, fingerprint, isLoopback: isLoopback(new URL(origin).hostname) };
}

/** The link that the household has, or its first. One that is in use is replaced only with `mayReplace`. */
export async function ensureHouseholdLink(client: ControllerClient, mayReplace: boolean): Promise<HouseholdLink> {
  const held = await client.call('householdToken', {});
  const needsNew = held.token === null && (held.issuedAtS === null || mayReplace);
  const link = linkOf(client, needsNew ? await client.call('issueHouseholdToken', {}) : held);
  if (link) return link;
  throw new UserError(
    'refused',
    "The household's link was made under another installer's token, so it cannot be shown again. It still works. To have one to show, make a new link.",
  );
}
