import type { Job } from '../job/job.ts';
import { latestLiveIn } from '../job/job.ts';
import type { JobFit } from '../job/saved-fit.ts';
import { describeNotice } from '../notices/notice.ts';
import { sum } from '../numerics/basics.ts';
import { checkOutdated, tankSetup } from '../procedure/checked-setup.ts';
import { handBackFault, handBackFaultText } from '../procedure/hand-back.ts';
import { PLAN_FACTS } from '../procedure/plans.ts';
import type { ChecklistId, WiringCheck, WiringCheckItem } from '../procedure/vocabulary.ts';
import { DISPLAY_UNITS, type DisplayUnits, formatDuration } from '../tank/display.ts';
import type { Wiring } from '../tank/tank-spec.ts';
import { html, type Markup } from './markup.ts';
import { andMore, clipped, facts, localTime, status } from './parts.ts';

const MOST_CHECKS = 6;

const WIRING_WORDS: Record<Wiring, string> = {
  independent: 'A switch for each element',
  interlocked: 'Two switches, interlocked',
  'single-relay': 'One relay',
};

const CONFIRMED_WORDS: Record<ChecklistId, string> = {
  'tank-full': 'tank full',
  'relief-valve': 'relief valve fitted and clear',
  'thermostats-in-series': 'thermostats and cut-out in series',
  scalding: 'household warned of scalding, or mixing valve fitted',
  'plain-tank': 'no other heat source',
  'no-draws': 'household asked not to draw water',
  'both-elements': 'wiring carries both elements',
  attended: 'attended while heating',
};

const isoTime = (atS: number): string => new Date(1000 * atS).toISOString();

function describeTest(job: Job, zone: string): string {
  const { test, imports } = job;
  const liveIn = latestLiveIn(job)?.test;
  if (liveIn) {
    return `Live-in, in everyday use for ${formatDuration(liveIn.loggedS)} from ${localTime(isoTime(liveIn.startS), zone)} (${liveIn.state})`;
  }
  const fileCount = imports.flatMap(({ files }) => files).length;
  if (!test) return fileCount > 0 ? `${fileCount} imported log${fileCount > 1 ? 's' : ''}` : 'None yet';
  return `${PLAN_FACTS[test.plan].title}, ${localTime(test.startedAt, zone)} (${test.outcome})`;
}

type ReportedFit = Pick<JobFit, 'model' | 'settings' | 'stretches'>;

function describeFit({ model, settings, stretches }: ReportedFit): string {
  if (model.method === 'label') return 'None: the model is from the label, not measured';
  const method = model.method === 'ols' ? 'published least squares' : 'layered';
  // A long log is fitted in its most telling parts alone.
  const fitted = formatDuration(sum((model.layered?.runs ?? stretches).map(({ startS, endS }) => endS - startS)));
  const logged = formatDuration(sum(model.data.logs.map(({ durationS }) => durationS)));
  return `"${settings.name}" (${method}), on ${fitted === logged ? fitted : `${fitted} of the ${logged} logged`}`;
}

export function siteSection(job: Job, fit: ReportedFit | null, units: DisplayUnits, zone: string): Markup {
  const { tank } = job;
  const supply = tank.supplyVoltageV ? `, on ${tank.supplyVoltageV} V` : '';
  const site = facts('Site', [
    ['Address', job.site, 2],
    ['Technician', job.technician],
    ['Heater', job.heater?.name],
    ['Heater serial', job.heaterSerial],
    ['Controller serial', job.controllerSerial],
  ]);
  const tankFacts = facts('Tank and test', [
    [
      'Tank',
      `${units.litres.format(tank.volumeL, 1)}${tank.volumeIsLabel ? ' by its label' : ''}, limit ${units.temperature.format(tank.limitC, 0)}`,
    ],
    ['Elements', `${units.power.format(tank.elementW)} each${supply}`],
    ['Wiring', WIRING_WORDS[tank.wiring]],
    ['Test', describeTest(job, zone), 2],
    ['Fit', fit ? describeFit(fit) : undefined, 2],
  ]);
  return html`<div class="columns">${site}${tankFacts}</div>`;
}

/** Checks with the same result share a row. Those that did not pass come first, so they are never the ones cut. */
function summariseChecks(items: WiringCheckItem[]): WiringCheckItem[] {
  const rows: WiringCheckItem[] = [];
  for (const item of items) {
    const alike = rows.find(({ outcome, message }) => outcome === item.outcome && message === item.message);
    if (alike) alike.subject += `, ${item.subject}`;
    else rows.push({ ...item });
  }
  return rows.sort((first, second) => Number(first.outcome === 'pass') - Number(second.outcome === 'pass'));
}

/** Says so where the heater has been set up differently since. A controller goes by its own figures for the tank. */
function outdatedNote(check: WiringCheck, { setup, tank, connection, units }: Job): Markup | undefined {
  const now = connection?.kind === 'controller' ? setup : { ...setup, ...tankSetup(tank) };
  const outdated = check.setup && now && checkOutdated(check, now);
  if (!outdated) return undefined;
  return html`<strong class="warn">Out of date. ${describeNotice(outdated, DISPLAY_UNITS[units]).message}</strong>`;
}

export function checkSection(job: Job, zone: string): Markup {
  const { checks, test } = job;
  const latest = checks.at(-1);
  const confirmed = (latestLiveIn(job)?.test ?? test)?.confirmed.map((id) => CONFIRMED_WORDS[id]).join('; ');
  const items = summariseChecks(latest?.items ?? []);
  const rows = items
    .slice(0, MOST_CHECKS)
    .map(
      ({ outcome, subject, message }) =>
        html`<tr><td style="width: 17mm">${status(outcome)}</td><td>${clipped(2, `${subject}: ${message}`)}</td></tr>`,
    );
  const wiring = latest
    ? html`<p>Wiring check on ${localTime(latest.at, zone)}: ${outdatedNote(latest, job) ?? status(latest.passed ? 'pass' : 'fail')}</p>
        <table class="ruled">${rows}</table>${andMore(items.length - MOST_CHECKS, 'check')}`
    : html`<p>No separate wiring check was recorded.</p>`;
  const checklist = confirmed ? `Confirmed before heating: ${confirmed}.` : 'No safety checklist was recorded.';
  return html`<section><h2>Checks</h2>${clipped(3, checklist)}${wiring}</section>`;
}

/** How the heater was left, where that was not as it should be. */
function heaterWarning({ takenOver, handBack, connection }: Job): string | null {
  if (takenOver) return 'The heater has not been handed back yet, and may be off.';
  const fault = handBack && connection?.kind !== 'practice' && handBackFault(handBack.outcome);
  return fault ? handBackFaultText(fault) : null;
}

/** The last change, which is what the target holds. `reportedId` is the id that the reported fit has once installed. */
export function installSection(job: Job, reportedId: string | null, zone: string): Markup {
  const warning = heaterWarning(job);
  const heading = html`<h2>Installed and read back</h2>
    ${warning && html`<p class="fail"><strong>${warning}</strong></p>`}`;
  const last = job.installs.at(-1);
  if (!last) {
    const refit = job.liveIn?.refit;
    const own =
      refit?.state === 'activated' &&
      ` The controller made its own fit of the live-in test active: model ${refit.modelId}.`;
    return html`<section>${heading}<p>No model was installed from this job.${own || undefined}</p></section>`;
  }
  const { at, action, target, verified, modelId, summary } = last;
  const what = `${action === 'push' ? 'Installed' : 'Undone'}${modelId ? `: model ${modelId}` : ''} on ${target}`;
  const readBack = verified
    ? html`<strong class="pass">Read back: the same</strong>`
    : html`<strong class="fail">Not verified</strong>`;
  const isAnother = modelId !== undefined && modelId !== reportedId;
  return html`<section>${heading}<table><tr><td style="width: 38mm">${localTime(at, zone)}<br>${readBack}</td>
    <td>${clipped(1, what)}${isAnother && html`<strong class="warn">That is not the fit which this report describes.</strong>`}
    ${clipped(3, html`<span class="quiet">${summary}</span>`)}</td></tr></table></section>`;
}
