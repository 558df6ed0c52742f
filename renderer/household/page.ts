import type { HouseholdSummary } from '../../shared/household/summary.ts';
import { chooseToken, currentToken, Refusal, request } from './api.ts';
import { byId, show } from './dom.ts';
import { dateAt, formatClock, instantOf } from './format.ts';
import { showSummary } from './view.ts';

const REFRESH_EVERY_MS = 10_000;
/** A relay shows a command's effect only at the controller's next look. */
const SWITCHED_WITHIN_MS = 3000;
const UNREACHABLE = 'The controller does not answer. Check that this phone is on your home network.';

const awayDialog = byId<HTMLDialogElement>('away-dialog');
const awayDate = byId<HTMLInputElement>('away-date');

let summary: HouseholdSummary | null = null;
let refreshes = 0;

function showPart(part: 'sign-in' | 'content'): void {
  for (const id of ['sign-in', 'content']) byId(id).hidden = id !== part;
}

function askForToken(): void {
  summary = null;
  awayDialog.close();
  showPart('sign-in');
  show('offline', null);
  show(
    'sign-in-why',
    currentToken() && 'This key is mistyped, or no longer works. Your installer can give you a new one.',
  );
}

function showOffline(): void {
  const age = summary && ` What follows is from ${formatClock(summary.nowS, summary.timeZone)}.`;
  show('offline', UNREACHABLE + (age ?? ''));
  byId('content').classList.add('stale');
}

async function refresh(): Promise<void> {
  const turn = ++refreshes;
  const answer = await request<HouseholdSummary>('GET', 'v1/household').catch((error: Error) => error);
  // An older answer must not undo a newer one. An older failure still counts, since a timeout always comes late.
  if (answer instanceof Error)
    return answer instanceof Refusal && answer.status === 401 ? askForToken() : showOffline();
  if (turn !== refreshes) return;
  summary = answer;
  showSummary(answer);
  showPart('content');
  show('offline', null);
  byId('content').classList.remove('stale');
}

/** Whether the controller took the command. Where it did not, the element `refusalId` says why. */
async function command(refusalId: string, method: string, path: string, body?: object): Promise<boolean> {
  const refusal = await request(method, path, body).then(
    () => null,
    (error: Error) => (error instanceof Refusal ? error.message : `That may not have arrived. ${UNREACHABLE}`),
  );
  show(refusalId, refusal);
  await refresh();
  setTimeout(refresh, SWITCHED_WITHIN_MS);
  return refusal === null;
}

async function boost(): Promise<void> {
  const hasEndedAtOnce = (await command('refusal', 'POST', 'v1/boost', {})) && summary?.override === null;
  show('boost-done', hasEndedAtOnce ? 'The tank is hot already, so there was nothing to boost.' : null);
  setTimeout(() => show('boost-done', null), REFRESH_EVERY_MS);
}

function openAwayDialog(): void {
  if (!summary) return;
  const { nowS, timeZone, hygieneAfterAway, override } = summary;
  awayDate.min = dateAt(nowS, timeZone);
  awayDate.max = dateAt(nowS, timeZone, 365);
  awayDate.value = override?.kind === 'away' ? dateAt(override.untilS, timeZone) : dateAt(nowS, timeZone, 7);
  const hygiene = hygieneAfterAway ? ', after a hygiene cycle' : '';
  show('away-note', `Until then the heater only keeps frost off. The water will be hot when you are back${hygiene}.`);
  show('away-refusal', null);
  awayDialog.showModal();
}

async function setAway(): Promise<void> {
  if (!summary) return;
  const untilS = instantOf(awayDate.value, byId<HTMLInputElement>('away-time').value, summary.timeZone);
  if (untilS <= summary.nowS) return show('away-refusal', 'That time has passed. Choose a later one.');
  if (await command('away-refusal', 'POST', 'v1/away', { untilS })) awayDialog.close();
}

function onSubmit(id: string, act: () => Promise<void>): void {
  byId(id).addEventListener('submit', (event) => {
    event.preventDefault();
    void act();
  });
}

function refreshIfWatched(): void {
  if (!document.hidden && byId('sign-in').hidden) void refresh();
}

byId('boost').addEventListener('click', boost);
byId('end').addEventListener('click', () => command('refusal', 'DELETE', 'v1/override'));
byId('away').addEventListener('click', openAwayDialog);
byId('away-cancel').addEventListener('click', () => awayDialog.close());
onSubmit('away-form', setAway);
onSubmit('sign-in', () => {
  chooseToken(byId<HTMLInputElement>('token').value);
  return refresh();
});
window.addEventListener('hashchange', refresh);
document.addEventListener('visibilitychange', refreshIfWatched);
setInterval(refreshIfWatched, REFRESH_EVERY_MS);
void refresh();
