import { parseUnit, type Quantity, type Unit } from '../../tank/units.ts';
import { folded } from '../../text.ts';

/** What a column's name says, in English, German, French, Dutch or Spanish. */
export interface Meaning {
  quantity?: Quantity;
  unit?: Unit;
  /** 0 at the bottom of the tank, 1 at the top. */
  height?: number;
  /** `elsewhere`: a temperature that the models have no use for, such as the outlet or a setpoint. */
  place?: 'ambient' | 'inlet' | 'elsewhere';
  statistic?: 'mean' | 'spread';
  /** The name without its unit and statistic: the same for the mean, minimum and maximum of one sensor. */
  stem: string;
  /** What tells a probe from its fellows: its height, else its last number. */
  position?: string;
  /** The name without that, and without its quantity: "tank 2" for both "tank2_top_temp" and "tank2_T3". */
  family: string;
  /** The name speaks of the water heater or one of its elements. */
  isHeater: boolean;
  isCompressor: boolean;
}

/** Whole words, then parts that also count inside a compound such as "Speichertemperatur". */
const words = (whole: string, parts = ''): RegExp =>
  new RegExp(`\\b(${whole.replaceAll(' ', '|')})\\b${parts && `|${parts.replaceAll(' ', '|')}`}`);

const TIME = words(
  'time times date dates datetime elapsed epoch unix utc ts clock when datum zeit temps heure tijd fecha hora tiempo last.changed last.updated created.at millis',
  'timestamp zeitstempel uhrzeit zeitpunkt horodat tijdst laufzeit uptime',
);
const TEMPERATURE = words(
  't tc tt tmp ntc rtd probe sonde sonda ds',
  'temp(?!s) therm(?!ostat|al) tcouple fuhler fuehler voeler',
);
const POWER = words('p pwr pow load', 'power watt leistung puissance vermogen potencia');
const ENERGY = words('meter', 'energ verbrauch consum consomm verbruik zahler zaehler');
const SWITCH = words(
  'on state status ssr etat estado zustand',
  'relay relais rele\\b switch schalter schakel contactor',
);
const FLOW = words('draw draws debit debiet caudal flujo', 'flow durchfluss volumenstrom zapf doorstro');
const ELEMENT = words(
  'heat heating htr',
  'element heater heizstab heizung resistance resistencia verwarming chauffage',
);
const HEATER = words(
  'tank dhw hwt ww ecs acs ballon cuve termo tanque deposito cylinder geyser',
  'boiler speicher water wasser chauffe',
);
const UNRELATED = words(
  'rh rssi cop pf factor price cost version signal soc soh',
  'humid feucht vocht humed batt akku ladezustand state.of.charge volt spannung tension pressure druck pression freq apparent reactive schein blind',
);
const NUMBERING = words('id no nr index record row sample count seq serial sn water.meter percent level');
const CURRENT = words('current amps strom courant stroom corriente');
const ELSEWHERE = words(
  'out outlet output outside outdoor exterior exterieure? sortie salida set sp soll settings? limit threshold flue stack exhaust fumees? humos dew wb wet delta diff d.?t',
  'setpoint setpt hyster einstell instel abgas rookgas target sollw solltemp consigne consigna dewp taupunkt aussen außen buiten auslauf ausgang austritt uitlaat uitgang evap condens collector kollektor',
);
/** These name another place only where no height is named: "solar tank top" is on the tank. */
const EQUIPMENT = words(
  'cpu chip board panel ptemp internal device return supply mixed coil pv solar grid house',
  'batter akku enclosure vorlauf rucklauf compress kompress verdicht',
);
const COMPRESSOR = words('hp heat.pump', 'compres kompress verdicht warmepumpe warmtepomp');
const AMBIENT = words(
  'amb ta tamb air db env aire luft lucht',
  'ambi room raum umgebung zimmer omgeving kamer ruimte habitacion',
);
/** These name the room only where the heater is not named: "garage water heater" is no air temperature. */
const LOCATION = words('garage basement cellar attic closet keller kelder zolder cave piece local sala sotano');
const INLET = words(
  'tin mains entree entrada froide fria cold.water water.in t.in temp.in',
  'inlet kaltwasser zulauf einlauf eintritt inlaat koud',
);
const TOP = words('top ttop boven.?in', 'bovenkant');
const UPPER = words('up hi high haute? hoog hoge alt[oa] sup oben obere[rsn]? ober', 'upper oben boven superi arriba');
const MIDDLE = words(
  'mid tmid med medi[oa] centre center centro central',
  'middle mitte mittig mittler milieu midden halfway intermedi',
);
const LOWER = words('lo low bas basse laag lage baj[oa] inf untere[rsn]? unter', 'lower unten onder inferi abajo');
const BOTTOM = words('bot btm tbot base fond fondo bodem boden', 'bottom');
const MEAN = words('avg ave average mean mittel moy moyenne gem promedio', 'mittelwert durchschnitt gemiddeld');
const SPREAD = words('min max minimum maximum std dev stddev sd');
const anyOf = (...patterns: RegExp[]): RegExp => new RegExp(patterns.map(({ source }) => source).join('|'));
const ANY_HEIGHT = anyOf(TOP, UPPER, MIDDLE, LOWER, BOTTOM);
const PROBE_WORD = anyOf(TEMPERATURE, words('sensor'));
const ANY_STATISTIC = new RegExp(anyOf(MEAN, SPREAD, words('last smp inst')), 'g');

/** The name as plain lower-case words: "aveTankTemp2" gives "ave tank temp 2". */
export function wordsOf(name: string): string {
  const spaced = name.replace(/(?<=[a-z])(?=[A-Z])/g, ' ');
  return (folded(spaced).match(/[a-zß]+|\d+/g) ?? []).join(' ');
}

function unitInName(name: string): { unit?: Unit; rest: string } {
  const brackets = [...name.matchAll(/[([{]([^()[\]{}]*)[)\]}]/g)].reverse();
  for (const [whole, inside] of brackets) {
    const unit = parseUnit(inside);
    if (unit) return { unit, rest: name.replace(whole, ' ') };
  }
  const degrees = /(°|\bdeg) ?[CF]\b/i.exec(name);
  if (degrees) return { unit: parseUnit(degrees[0]), rest: name.replace(degrees[0], ' ') };
  const bare = name
    .replace(/[([].*[)\]]/g, '')
    .replace(/(?<=[a-z]{2})(?<!_k| k)(?=(kWh?|[A-Z][a-z]*)$)/, ' ')
    .trim();
  const starts = [0, ...[...bare.matchAll(/[\s_,/.-]+/g)].map((gap) => gap.index + gap[0].length)].slice(-3);
  for (const start of starts) {
    const unit = parseUnit(bare.slice(start));
    // A lone letter after a word such as "probe" is a label: probe A, B, C.
    const isLabel = /(^|(probe|sensor|channel|ch|tc|sonde|phase)[\s_-]*)[a-z]$/i.test(bare) && !/^[wsh]$/i.test(bare);
    if (unit && !isLabel) return { unit, rest: bare.slice(0, start) };
  }
  return { rest: name };
}

function heightIn(text: string): number | undefined {
  const [isUpper, isLower] = [TOP.test(text) || UPPER.test(text), BOTTOM.test(text) || LOWER.test(text)];
  if (isUpper && isLower) return undefined;
  if (MIDDLE.test(text)) return isUpper ? 0.7 : isLower ? 0.3 : 0.5;
  if (isUpper) return TOP.test(text) ? 1 : 0.9;
  return isLower ? (BOTTOM.test(text) ? 0 : 0.1) : undefined;
}

function positionIn(stem: string, height: number | undefined): Pick<Meaning, 'position' | 'family'> {
  const parts = stem.split(' ');
  const numberAt = height === undefined ? parts.findLastIndex((part) => /^\d+$/.test(part)) : -1;
  const rest = parts.filter((part, at) => at !== numberAt && !ANY_HEIGHT.test(part) && !PROBE_WORD.test(part));
  return { position: height === undefined ? parts[numberAt] : `height ${height}`, family: rest.join(' ') };
}

function placeIn(text: string, hasHeight: boolean, isHeater: boolean): Meaning['place'] {
  if (ELSEWHERE.test(text)) return 'elsewhere';
  if (INLET.test(text)) return 'inlet';
  if (hasHeight) return undefined;
  if (AMBIENT.test(text) || (LOCATION.test(text) && !isHeater)) return 'ambient';
  return EQUIPMENT.test(text) ? 'elsewhere' : undefined;
}

function quantityIn(text: string): Quantity | undefined {
  if (UNRELATED.test(text)) return 'other';
  if (/temp(?!s)/.test(text)) return 'temperature';
  if ((CURRENT.test(text) || NUMBERING.test(text)) && !POWER.test(text) && !TEMPERATURE.test(text)) return 'other';
  if (FLOW.test(text)) return 'flow';
  if (ENERGY.test(text) && !/(power|leistung|puissance|vermogen|potencia)/.test(text)) return 'energy';
  if (POWER.test(text)) return 'power';
  if (TEMPERATURE.test(text)) return 'temperature';
  return SWITCH.test(text) ? 'switch' : undefined;
}

export function meaningOf(name: string, unitText?: string): Meaning {
  // Serial numbers and the like say nothing about the quantity.
  const named = unitInName(
    name
      .slice(0, 300)
      .normalize('NFKC')
      .replace(/So[CH](?![a-z])/g, ' soc ')
      .replace(/[([]?active[ _-]?low[)\]]?/i, '(off/on)')
      .replace(/\b(LGR|SEN)? ?S\/N:? ?\d+|\bLBL:/g, ''),
  );
  const text = wordsOf(named.rest);
  const byWords = quantityIn(text);
  // "Temp min" is a minimum, and "T_h" no time.
  const isMisread =
    named.unit?.quantity === 'time' &&
    text !== '' &&
    text !== 't' &&
    !TIME.test(text) &&
    !/^(run|test|dur|dau)/.test(text);
  const isStrayLetter =
    byWords === 'temperature' && named.unit?.quantity !== 'temperature' && /[\s_.-][a-z]$/i.test(name);
  const ownUnit = isMisread || (isStrayLetter && text !== 't') ? undefined : named.unit;
  const listedUnit = parseUnit(unitText ?? '');
  const unit = listedUnit && (!ownUnit || ownUnit.quantity === listedUnit.quantity) ? listedUnit : ownUnit;
  const full = isMisread ? wordsOf(name) : text;
  const stem = full.replace(ANY_STATISTIC, '').replace(/\s+/g, ' ').trim();
  const height = heightIn(text.replace(MEAN, ''));
  const isHeater = ELEMENT.test(text) || HEATER.test(text);
  return {
    quantity: unit?.quantity ?? byWords,
    unit,
    height,
    place: placeIn(text, height !== undefined, isHeater),
    statistic: SPREAD.test(full) ? 'spread' : MEAN.test(full) ? 'mean' : undefined,
    stem,
    ...positionIn(stem, height),
    isHeater,
    isCompressor: COMPRESSOR.test(text),
  };
}

export function isTimeName(name: string): boolean {
  if (name.length > 100) return false;
  const text = wordsOf(name);
  return TIME.test(text) || text === 't' || meaningOf(name).unit?.quantity === 'time';
}
