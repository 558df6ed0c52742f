import { Markup } from './markup.ts';

export const PAPER_SIZES = ['Letter', 'A4'] as const;
export type PaperSize = (typeof PAPER_SIZES)[number];

const PAGE_HEIGHTS_MM: Record<PaperSize, number> = { Letter: 279, A4: 296 };
const MARGIN_MM = 13;

/** Pages have a fixed height and every text a line limit, so the report is two pages whatever the job holds. */
export function reportStyle(paper: PaperSize): Markup {
  return new Markup(`
@page { size: ${paper}; margin: ${MARGIN_MM}mm 15mm; }
* { box-sizing: border-box; margin: 0; }
body { font: 9pt/1.3 "Segoe UI", Helvetica, "Liberation Sans", Arial, sans-serif; color: #1c2430; }
.page { height: ${PAGE_HEIGHTS_MM[paper] - 2 * MARGIN_MM}mm; display: flex; flex-direction: column; gap: 3mm; overflow: hidden; }
.page + .page { break-before: page; }
.page > * { flex: none; }
.page > .plot { flex: 0 1 auto; min-height: 0; display: flex; flex-direction: column; }
.plot img { width: 100%; min-height: 0; object-fit: contain; }
header { border-bottom: 1.5pt solid #17618f; padding-bottom: 2mm; }
.kicker { display: flex; justify-content: space-between; color: #17618f; font-weight: 600; }
h1 { font-size: 17pt; line-height: 1.25; }
h2 { font-size: 10.5pt; color: #17618f; margin-bottom: 1mm; }
.columns { display: grid; grid-template-columns: minmax(0, 1fr) minmax(0, 1fr); gap: 8mm; }
.lines { display: -webkit-box; -webkit-box-orient: vertical; -webkit-line-clamp: var(--lines); overflow: hidden; overflow-wrap: anywhere; }
table { width: 100%; border-collapse: collapse; table-layout: fixed; font-variant-numeric: tabular-nums; }
th, td { text-align: left; vertical-align: top; padding: 0.45mm 2mm 0.45mm 0; font-weight: normal; }
sub { line-height: 0; }
th, .quiet { color: #566170; }
.facts th { width: 27mm; }
.ruled tr { border-bottom: 0.5pt solid #dde2e8; }
.number { text-align: right; padding-right: 0; overflow: hidden; white-space: nowrap; text-overflow: ellipsis; }
.verdict { border: 1pt solid; border-left-width: 5pt; border-radius: 2pt; padding: 2mm 3mm; }
.verdict strong { font-size: 12pt; }
.verdict div { color: #1c2430; }
.pass { color: #1b6e3c; }
.warn { color: #8a5a00; }
.fail { color: #b3261e; }
.simulated { background: #f0e9fb; color: #4b2a8a; padding: 1.5mm 3mm; font-weight: 600; }
.signatures { display: grid; grid-template-columns: 2fr 2fr 1fr; gap: 8mm; margin-top: auto; padding-top: 8mm; }
.signatures div { border-top: 0.5pt solid #566170; padding-top: 1mm; color: #566170; }
footer { display: flex; justify-content: space-between; gap: 8mm; margin-top: auto; font-size: 7.5pt; color: #566170; }
footer > :last-child { flex: none; }
.signatures + footer { margin-top: 0; }
`);
}
