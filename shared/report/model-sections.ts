import { findingText } from '../identify/findings/finding-text.ts';
import { gravestFirst } from '../identify/findings/verdict.ts';
import { fixedParameters } from '../identify/fixed.ts';
import { energyTerms, heatPumpRows } from '../identify/heat-pump/figures.ts';
import type { HeatPumpFit, Score } from '../identify/result.ts';
import { parameterRows, rowsPercent, scoreText, summariseFit } from '../identify/summary.ts';
import { asJudged } from '../model-file/as-judged.ts';
import { judgeModelFile } from '../model-file/gate.ts';
import { MODEL_NAMES, type ModelFile, type ModelKey } from '../model-file/schema.ts';
import { type DisplayUnits, formatDuration } from '../tank/display.ts';
import { html, type Markup } from './markup.ts';
import { andMore, clipped, status } from './parts.ts';

const MOST_FINDINGS = 6;

/** The gate's word, not the file's own. */
export function verdictSection(model: ModelFile | null, units: DisplayUnits): Markup {
  const box = (kind: string, title: string | Markup, text: string): Markup =>
    html`<section class="verdict ${kind}"><strong>${title}</strong>${clipped(3, text)}</section>`;
  if (!model) return box('fail', 'No model', 'This job has not been fitted.');
  const { deployable, reasons } = judgeModelFile(model);
  if (!deployable && !model.heatPump)
    return box('fail', 'Fail: no model may be installed', findingText(reasons.join(' '), units));
  const { verdict, headline, reason, nextStep } = summariseFit(asJudged(model));
  return box(
    verdict,
    html`${status(verdict)}: ${headline}`,
    [
      ...(model.heatPump ? reasons : []),
      reason ? findingText(`${reason} ${nextStep}`, units) : 'It passed every check of the data and of the fit.',
    ].join(' '),
  );
}

function parameterTable(model: ModelFile, key: ModelKey, units: DisplayUnits): Markup {
  const title = key === 'oneNode' ? 'One-node model' : 'Three-node model';
  const fit = model[key];
  if (!fit) return html`<h2>${title}</h2><p class="quiet">The data cannot determine this model.</p>`;
  const rows = parameterRows(fit, units, fixedParameters(model.settings)).map(({ name, label, value, interval }) => {
    const [symbol, subscript] = name.split('_');
    return html`<tr><th>${label}, ${symbol}<sub>${subscript}</sub></th>
      <td class="number">${value}</td><td class="number quiet">${interval}</td></tr>`;
  });
  return html`<h2>${title}: ${status(judgeModelFile(model)[key].usable ? fit.verdict : 'fail')}</h2>
    <table class="ruled"><tr><th style="width: 42%"></th><th class="number" style="width: 29%">Value</th><th class="number">95% interval</th></tr>${rows}</table>`;
}

function heatPumpSection(pump: HeatPumpFit, score: Score | undefined, units: DisplayUnits): Markup {
  const rows = heatPumpRows(pump, units).map(
    ({ label, value, interval }) =>
      html`<tr><th>${label}</th><td class="number">${value}</td><td class="number quiet">${interval}</td></tr>`,
  );
  const energy = energyTerms(pump.energy)
    .toSorted((one, other) => one.side.localeCompare(other.side))
    .map(
      ({ side, label, kWh }) =>
        html`<tr><th>${label}</th><td class="number">${side === 'in' && kWh.toFixed(1)}</td><td class="number">${side === 'out' && kWh.toFixed(1)}</td></tr>`,
    );
  return html`<div class="columns"><section><h2>Heat pump: ${status(pump.verdict)}</h2>
    <table class="ruled"><tr><th style="width: 43%"></th><th class="number">Value</th><th class="number">95% interval</th></tr>${rows}</table></section>
    <section><h2>Energy over ${formatDuration(pump.energy.durationS)}, kWh</h2>
    <table class="ruled"><tr><th style="width: 42%"></th><th class="number">In</th><th class="number">Out</th></tr>${energy}</table>
    ${score && html`<p class="quiet" style="margin-top: 1mm">Free-running error (RMS): ${scoreText(score, units)}.</p>`}</section></div>`;
}

export function parameterSection(model: ModelFile, units: DisplayUnits): Markup {
  if (model.heatPump) return heatPumpSection(model.heatPump, model.layered, units);
  const fits = { 'Layered fit': model.layered, 'Three-node model': model.threeNode, 'One-node model': model.oneNode };
  const errorCell = (errorK: number | null | undefined, share: number | undefined): string =>
    units.difference.format(errorK) + (errorK == null || share === undefined ? '' : ` (${rowsPercent(share)})`);
  const errors = Object.entries(fits).map(
    ([name, fit]) =>
      fit &&
      html`<tr><th>${name}</th><td class="number">${fit.rmseK === null && model.method !== 'label' ? 'runs away' : errorCell(fit.rmseK, fit.fittedShare)}</td>
        <td class="number">${errorCell(fit.validationRmseK, fit.validationShare)}</td></tr>`,
  );
  return html`<div class="columns"><section>${parameterTable(model, 'threeNode', units)}</section>
    <section>${parameterTable(model, 'oneNode', units)}
      <h2 style="margin-top: 4mm">RMS error, running free (share of rows)</h2>
      <table class="ruled"><tr><th style="width: 42%"></th><th class="number" style="width: 29%">Fitted data</th><th class="number">Held out</th></tr>${errors}</table>
      ${model.layered && html`<p class="quiet" style="margin-top: 1mm">The layered error shows how good the fit is. The node models are simple by design, and are corrected from the sensors as they run.</p>`}
    </section></div>`;
}

export function findingSection(model: ModelFile, units: DisplayUnits): Markup {
  const findings = gravestFirst(asJudged(model).findings);
  const rows = findings
    .slice(0, MOST_FINDINGS)
    .map(
      ({ severity, message, nextStep, model: key }) =>
        html`<tr><td style="width: 17mm">${status(severity)}</td><td>${clipped(2, html`${key && html`<span class="quiet">For the ${MODEL_NAMES[key]} model:</span> `}${findingText(message, units)} <span class="quiet">${findingText(nextStep, units)}</span>`)}</td></tr>`,
    );
  const table = rows.length > 0 ? html`<table class="ruled">${rows}</table>` : html`<p>None.</p>`;
  return html`<section><h2>Findings</h2>${table}${andMore(findings.length - MOST_FINDINGS, 'finding')}</section>`;
}
