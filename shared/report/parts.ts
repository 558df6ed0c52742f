import { DateTime } from 'luxon';
import { html, type Markup } from './markup.ts';

const STATUS_WORDS = { pass: 'Pass', warn: 'Warning', fail: 'Fail', info: 'Note', skipped: 'Skipped' };

export const status = (outcome: keyof typeof STATUS_WORDS): Markup =>
  html`<strong class="${outcome}">${STATUS_WORDS[outcome]}</strong>`;

/** Ends in an ellipsis where the text needs more lines. */
export const clipped = (lines: number, content: string | Markup): Markup =>
  html`<div class="lines" style="--lines: ${lines}">${content}</div>`;

export function facts(title: string, rows: [label: string, value: string | undefined, lines?: number][]): Markup {
  const cells = rows.map(
    ([label, value, lines = 1]) => html`<tr><th>${label}</th><td>${clipped(lines, value || '–')}</td></tr>`,
  );
  return html`<section><h2>${title}</h2><table class="facts">${cells}</table></section>`;
}

export const andMore = (count: number, noun: string): Markup | false =>
  count > 0 && html`<p class="quiet">The job holds ${count} more ${noun}${count > 1 ? 's' : ''}.</p>`;

export const localTime = (instant: string, zone: string): string =>
  DateTime.fromISO(instant, { zone, locale: 'en-US' }).toFormat('d LLL yyyy, HH:mm');
