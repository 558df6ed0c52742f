import type { Finding } from '../log/finding.ts';
import { judgeModelFile } from '../model-file/gate.ts';
import { parameterRows } from '../model-file/parameter-rows.ts';
import { MODEL_NAMES, type ModelFile, type ModelKey } from '../model-file/schema.ts';
import type { DisplayUnits } from '../tank/display.ts';
import { html, type Markup } from './markup.ts';
import { andMore, clipped, status } from './parts.ts';

const MOST_FINDINGS = 6;
const GRAVEST_FIRST: Finding['severity'][] = ['fail', 'warn', 'info'];

const gravestFirst = ({ findings }: ModelFile): Finding[] =>
  GRAVEST_FIRST.flatMap((severity) => findings.filter((finding) => finding.severity === severity));

/** The gate's word, not the file's own. */
export function verdictSection(model: ModelFile | null): Markup {
  const box = (kind: string, title: string, text: string): Markup =>
    html`<section class="verdict ${kind}"><strong>${title}</strong>${clipped(2, text)}</section>`;
  if (!model) return box('fail', 'No model', 'This job has not been fitted.');
  const { preferred, reasons } = judgeModelFile(model);
  const chosen = preferred && model[preferred];
  if (!preferred || !chosen) return box('fail', 'Fail: no model may be installed', reasons.join(' '));
  const title = `the ${MODEL_NAMES[preferred]} model`;
  if (chosen.verdict === 'pass') {
    return box(
      'pass',
      `Pass: ${title} is ready to use`,
      reasons.join(' ') || 'It passed every check of the data and the fit.',
    );
  }
  const warning = chosen.findings.find(({ severity }) => severity === 'warn');
  return box('warn', `Warning: ${title} is usable, with care`, `${warning?.message ?? ''} See the findings on page 2.`);
}

function parameterTable(model: ModelFile, key: ModelKey, units: DisplayUnits): Markup {
  const title = key === 'oneNode' ? 'One-node model' : 'Three-node model';
  const fit = model[key];
  if (!fit) return html`<h2>${title}</h2><p class="quiet">The data cannot determine this model.</p>`;
  const rows = parameterRows(model, key).map(({ name, meaning, quantity, value, interval }) => {
    const unit = units[quantity];
    const [low, high] = interval.map((end) => unit.format(end).split(' ')[0]);
    const [symbol, subscript] = name.split('_');
    return html`<tr><th>${meaning}, ${symbol}<sub style="line-height: 0">${subscript}</sub></th>
      <td class="number">${unit.format(value)}</td><td class="number quiet">${low} to ${high}</td></tr>`;
  });
  return html`<h2>${title}: ${status(judgeModelFile(model)[key].usable ? fit.verdict : 'fail')}</h2>
    <table class="ruled"><tr><th style="width: 47%"></th><th class="number" style="width: 27%">Value</th><th class="number">95% interval</th></tr>${rows}</table>`;
}

export function parameterSection(model: ModelFile, units: DisplayUnits): Markup {
  const fits = { 'Layered fit': model.layered, 'Three-node model': model.threeNode, 'One-node model': model.oneNode };
  const errors = Object.entries(fits).map(
    ([name, fit]) =>
      fit &&
      html`<tr><th>${name}</th><td class="number">${fit.rmseK === null ? 'runs away' : units.difference.format(fit.rmseK)}</td>
        <td class="number">${units.difference.format(fit.validationRmseK)}</td></tr>`,
  );
  return html`<div class="columns"><section>${parameterTable(model, 'threeNode', units)}</section>
    <section>${parameterTable(model, 'oneNode', units)}
      <h2 style="margin-top: 4mm">Free-running error (RMS)</h2>
      <table class="ruled"><tr><th style="width: 47%"></th><th class="number" style="width: 27%">Fitted data</th><th class="number">Held out</th></tr>${errors}</table>
    </section></div>`;
}

export function findingSection(model: ModelFile): Markup {
  const findings = gravestFirst(model);
  const rows = findings
    .slice(0, MOST_FINDINGS)
    .map(
      ({ severity, message, nextStep }) =>
        html`<tr><td style="width: 17mm">${status(severity)}</td><td>${clipped(2, html`${message} <span class="quiet">${nextStep}</span>`)}</td></tr>`,
    );
  const table = rows.length > 0 ? html`<table class="ruled">${rows}</table>` : html`<p>None.</p>`;
  return html`<section><h2>Findings</h2>${table}${andMore(findings.length - MOST_FINDINGS, 'finding')}</section>`;
}
