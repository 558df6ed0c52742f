import type { HouseholdLink } from '../household/link.ts';
import type { Job } from '../job/job.ts';
import type { JobFit } from '../job/saved-fit.ts';
import { markedStale } from '../model-file/staleness.ts';
import { DISPLAY_UNITS } from '../tank/display.ts';
import { APP_VERSION } from '../version.ts';
import { HAND_OVER_STYLE, handOverSheet } from './hand-over-sheet.ts';
import { checkSection, installSection, siteSection } from './job-sections.ts';
import { html, type Markup } from './markup.ts';
import { findingSection, parameterSection, verdictSection } from './model-sections.ts';
import { clipped, localTime } from './parts.ts';
import { type PaperSize, reportStyle } from './style.ts';

export interface ReportPlot {
  title: string;
  /** A data URL. */
  image: string;
}

export interface ReportContent {
  job: Job;
  fit: Pick<JobFit, 'model' | 'settings' | 'stretches' | 'staleBecause'> | null;
  /** The id under which a controller holds the fit's model; null where it cannot be installed. */
  modelId: string | null;
  /** The first goes on page 1 and the second on page 2. */
  plots: ReportPlot[];
  /** Adds the hand-over sheet. */
  household?: HouseholdLink;
  paper: PaperSize;
  printedAt: string;
  timeZone: string;
}

const plotSection = (plot: ReportPlot | undefined): Markup | undefined =>
  plot &&
  html`<section class="plot"><h2>${clipped(1, plot.title)}</h2><img src="${plot.image}" alt="${plot.title}"></section>`;

/** The two-page commissioning report and any hand-over sheet, as a page that needs no script and no other file. */
export function reportHtml({ job, fit, modelId, plots, household, paper, printedAt, timeZone }: ReportContent): string {
  const model = fit && markedStale(fit.model, fit.staleBecause);
  const units = DISPLAY_UNITS[job.units];
  const simulated = job.simulated || model?.simulated;
  const origin = [
    simulated && 'SIMULATED',
    `TankFit ${APP_VERSION}`,
    model && `data ${model.data.hash}`,
    `times in ${timeZone}`,
    job.name,
  ];
  const footer = (page: number): Markup =>
    html`<footer>${clipped(1, origin.filter(Boolean).join(' · '))}<div>Page ${page} of ${household ? 3 : 2}</div></footer>`;
  return html`<!doctype html>
<html lang="en"><head><meta charset="utf-8"><title>Commissioning report: ${job.name}</title>
<style>${reportStyle(paper)}${household && HAND_OVER_STYLE}</style></head><body>
<div class="page">
  <header>
    <div class="kicker"><span>Water heater commissioning report</span><span>${localTime(printedAt, timeZone)}</span></div>
    <h1>${clipped(2, job.name)}</h1>
  </header>
  ${simulated && html`<p class="simulated">Simulated: this job holds data from a simulator, and describes no real heater.</p>`}
  ${verdictSection(model, units)}
  ${siteSection(job, fit, units, timeZone)}
  ${plotSection(plots.at(0))}
  ${model && parameterSection(model, units)}
  ${installSection(job, modelId, timeZone)}
  ${footer(1)}
</div>
<div class="page">
  ${checkSection(job, timeZone)}
  ${model && findingSection(model, units)}
  ${plotSection(plots.at(1))}
  ${job.notes && html`<section><h2>Notes</h2>${clipped(6, job.notes)}</section>`}
  <div class="signatures"><div>Technician's signature</div><div>Customer's signature</div><div>Date</div></div>
  ${footer(2)}
</div>
${household && handOverSheet(job, household, footer(3))}
</body></html>`.text;
}
