import { CERTIFICATE_NOTE, type HouseholdLink, LOOPBACK_NOTE, linkQrImage } from '../household/link.ts';
import type { Job } from '../job/job.ts';
import { html, type Markup } from './markup.ts';
import { clipped } from './parts.ts';

export const HAND_OVER_STYLE = html`
.hand-over { font-size: 10pt; gap: 5mm; }
.hand-over h2 { font-size: 12pt; }
.hand-over .code { display: grid; grid-template-columns: 62mm minmax(0, 1fr); gap: 6mm; align-items: center; }
.hand-over img { width: 62mm; height: 62mm; }
.hand-over th { width: 34mm; font-weight: 600; color: inherit; }
.hand-over th, .hand-over td { padding-block: 1.2mm; }
.hand-over p + p { margin-top: 2mm; }
.hand-over code { font: 600 10.5pt "Liberation Mono", Menlo, Consolas, monospace; overflow-wrap: anywhere; }
.hand-over .quiet code { font-size: 8pt; font-weight: normal; }
`;

const USES = [
  ['Showers left', 'An estimate of the hot water in the tank, and when it will heat next.'],
  ['Boost', 'Heats the whole tank now, whatever the price. It ends by itself.'],
  ['Away', 'Rests the heater until the day you choose. The water is hot again when you are back.'],
  ['Notices', 'Anything that needs attention, and what to do about it.'],
  ['This month', 'What hot water has cost, beside an estimate for a plain thermostat.'],
];

/** The page that stays with the household. */
export function handOverSheet({ name, technician }: Job, link: HouseholdLink, footer: Markup): Markup {
  const { origin, token, fingerprint, isLoopback } = link;
  return html`<div class="page hand-over">
  <header>
    <div class="kicker"><span>Hand-over sheet: keep it near the water heater</span></div>
    <h1>Your hot water, on your phone</h1>
    ${clipped(1, name)}
  </header>
  ${isLoopback && html`<p class="simulated">${LOOPBACK_NOTE}</p>`}
  <section class="code">
    <img src="${linkQrImage(link)}" alt="The QR code of the household's page">
    <div>
      <h2>Join your home network, and scan this code</h2>
      <p>There is no app to install, and no account. Keep the page as a bookmark.</p>
      <p>Or open <code>${origin}</code><br>and type the key<br><code>${token.replace(/.{4}(?!$)/g, '$& ')}</code></p>
    </div>
  </section>
  <section><h2>What the page does</h2><table class="ruled">${USES.map(
    ([part, use]) => html`<tr><th scope="row">${part}</th><td>${use}</td></tr>`,
  )}</table></section>
  ${
    fingerprint &&
    html`<section><h2>Your phone will warn you</h2><p>${CERTIFICATE_NOTE}</p>
    <p class="quiet">The certificate's SHA-256 fingerprint, to compare:<br><code>${fingerprint}</code></p></section>`
  }
  <section><h2>Keep this sheet to yourselves</h2>
    <p>Anyone on your network who has the key can see when you use hot water, and can set Boost and Away. It changes
    nothing else. Your installer can replace it.</p></section>
  <section><h2>If the water is cold, or too hot</h2>
    <p>Look at the page for a notice, and call your installer. If the water scalds, switch the heater off at its breaker.</p>
    ${technician && clipped(1, `Installer: ${technician}`)}</section>
  ${footer}
</div>`;
}
