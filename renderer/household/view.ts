import type { DaySummary } from '../../shared/control/daily-history.ts';
import type { HouseholdSummary } from '../../shared/household/summary.ts';
import type { DescribedNotice } from '../../shared/notices/notice.ts';
import { drawBars } from './bars.ts';
import { byId, fill, make, show } from './dom.ts';
import { formatClock, formatDate, formatEnergy, formatMoment, formatMoney } from './format.ts';

const FEWEST_DAYS_DRAWN = 3;
const SEVERITY_WORDS = { alarm: 'Needs attention now', warning: 'Needs attention', info: 'Good to know' };

function showLevel({ hotWater }: HouseholdSummary): void {
  const share = hotWater && hotWater.fullL > 0 ? hotWater.leftL / hotWater.fullL : 0;
  byId('fill').style.height = `${Math.round(100 * share)}%`;
  byId('tank').classList.toggle('unknown', !hotWater);
  if (!hotWater) {
    show('showers', null);
    show('showers-caption', 'Not known just now');
    show('showers-note', 'The controller cannot tell how much hot water is left.');
    return;
  }
  // Rounded down, since a shower that turns cold is worse than a spare one.
  const showers = Math.floor(hotWater.leftL / hotWater.showerL);
  const hasSome = hotWater.leftL >= hotWater.showerL / 10;
  show('showers', showers === 0 && hasSome ? '<1' : String(showers));
  show('showers-caption', showers === 1 || (showers === 0 && hasSome) ? 'shower left' : 'showers left');
  show('showers-note', `About ${5 * Math.round(20 * share)}% full. An estimate, for six-minute showers.`);
}

function showOverride({ override, boostObstacle, nowS, timeZone }: HouseholdSummary): void {
  byId('override').hidden = override === null;
  byId<HTMLButtonElement>('boost').disabled = boostObstacle !== null || override?.kind === 'boost';
  show('boost-obstacle', boostObstacle && `Boost cannot heat now. ${boostObstacle}`);
  if (!override) return;
  const isBoost = override.kind === 'boost';
  show('override-title', isBoost ? 'Boost is on' : `Away until ${formatMoment(override.untilS, nowS, timeZone)}`);
  show('override-text', isBoost ? 'It ends by itself once the tank is hot.' : 'The water will be hot again by then.');
  show('end', isBoost ? 'Stop the boost' : 'I am back');
}

function showHeating({ next, hours, nowS, timeZone }: HouseholdSummary): void {
  const headings = {
    now: 'Heating now',
    at: `Heats next ${formatMoment(next.atS ?? nowS, nowS, timeZone)}`,
    'on-demand': 'Heats as soon as it is needed',
    none: 'No heating is planned',
  };
  show('next', headings[next.when]);
  show('why', next.why);
  byId('plan').hidden = hours.length === 0;
  const bars = hours.map(({ startS, pricePerKWh, heats }, at) => ({
    value: pricePerKWh,
    marked: heats,
    tick: at === 0 ? 'Now' : formatClock(startS, timeZone),
  }));
  const heated = bars.filter(({ marked }) => marked).map(({ tick }) => tick);
  drawBars(
    'plan',
    bars,
    6,
    `Prices by the hour. Heating is planned in the hours from: ${heated.join(', ') || 'none'}.`,
  );
}

function showMonth({ month }: HouseholdSummary): void {
  const { fromDate, energyKWh, currency, cost, thermostatCost, powerAssumed } = month;
  const rows = [['Electricity used', formatEnergy(energyKWh)]];
  const notes = [powerAssumed && "There is no meter, so the figures rest on the heater's rating."];
  if (currency !== null && thermostatCost !== null) {
    rows.unshift(['With a thermostat (estimate)', formatMoney(thermostatCost, currency)]);
    notes.unshift('The estimate is the same energy, bought when a plain thermostat would have heated.');
  }
  if (currency !== null && cost !== null) rows.unshift(['Cost so far', formatMoney(cost, currency)]);
  else notes.unshift('No prices have been entered, so there is no cost to show.');
  show('month', fromDate && !fromDate.endsWith('-01') ? `This month, since ${formatDate(fromDate)}` : 'This month');
  fill(
    'costs',
    rows.flatMap(([term, value]) => [make('dt', '', term), make('dd', '', value)]),
  );
  show('month-note', notes.filter(Boolean).join(' ') || null);
}

function showDays({ days: all, month: { currency } }: HouseholdSummary): void {
  const days = all.filter((day) => day.currency === currency);
  byId('days').hidden = days.length < FEWEST_DAYS_DRAWN;
  const amountOf = ({ cost, energyKWh }: DaySummary): number => cost ?? energyKWh;
  const worded = (amount: number): string => (currency === null ? formatEnergy(amount) : formatMoney(amount, currency));
  const bars = days.map((day) => ({ value: amountOf(day), marked: false, tick: formatDate(day.date) }));
  drawBars(
    'day',
    bars,
    Math.ceil(days.length / 4),
    bars.map(({ tick, value }) => `${tick}: ${worded(value)}`).join(', '),
  );
  show('days-caption', `Day by day. The highest was ${worded(Math.max(0, ...days.map(amountOf)))}.`);
}

function noticeCard({ severity, title, message, nextStep }: DescribedNotice): HTMLElement {
  const advice = severity === 'info' ? nextStep : `${nextStep} If in doubt, call your installer.`;
  return make(
    'article',
    `card ${severity}`,
    make('p', 'severity', SEVERITY_WORDS[severity]),
    make('h2', '', title),
    make('p', '', message),
    make('p', '', make('b', '', 'What to do: '), advice),
  );
}

export function showSummary(summary: HouseholdSummary): void {
  const { name, simulated, notices, nowS, timeZone } = summary;
  show('name', name);
  byId('simulated').hidden = !simulated;
  fill('urgent', notices.filter(({ severity }) => severity !== 'info').map(noticeCard));
  fill('calm', notices.filter(({ severity }) => severity === 'info').map(noticeCard));
  for (const part of [showLevel, showOverride, showHeating, showMonth, showDays]) part(summary);
  show('updated', `As of ${formatClock(nowS, timeZone)}, at the heater`);
}
