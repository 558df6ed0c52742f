import { ELEMENTS, type ElementPowers } from '../../heater/heater.ts';
import type { Pulse } from './state.ts';

/** Spares the relays. What rounding adds or drops, the next plan sees in the temperatures and makes good. */
const SHORTEST_PULSE_S = 60;
const SMALLEST_DUTY = 0.002;

export interface Switchgear {
  fullW: ElementPowers;
  /** Where it modulates: the least demand that gives a power. Null for a relay. */
  demandFor: ((powerW: number) => number) | null;
  /** Whether both elements may be on at once. */
  together: boolean;
}

/** No pulse and no gap is shorter than the shortest pulse. */
function roundedOnS(onS: number, spanS: number): number {
  if (onS < SHORTEST_PULSE_S / 2) return 0;
  if (spanS - onS < SHORTEST_PULSE_S / 2) return spanS;
  return Math.min(spanS, Math.max(SHORTEST_PULSE_S, Math.min(onS, spanS - SHORTEST_PULSE_S)));
}

/** Turns mean powers into switching from `fromS` to `untilS`. Where the elements take turns, the upper goes first. */
export function pulsesFor(meanW: ElementPowers, fromS: number, untilS: number, gear: Switchgear): Pulse[] {
  const { fullW, demandFor, together } = gear;
  const spanS = untilS - fromS;
  const [lower, upper] = ELEMENTS.map((element) => meanW[element] / fullW[element]).map((duty) =>
    duty >= SMALLEST_DUTY ? duty : 0,
  );
  const duties = { lower, upper };
  const pulses: Pulse[] = [];
  let startS = fromS;
  for (const element of ['upper', 'lower'] as const) {
    const duty = duties[element];
    if (duty === 0) continue;
    const powerW = demandFor?.(Math.min(1, together ? duty : lower + upper) * fullW[element]) ?? fullW[element];
    const wantedS = Math.min((spanS * duty * fullW[element]) / powerW, untilS - startS);
    const onS = demandFor ? wantedS : roundedOnS(wantedS, untilS - startS);
    if (onS > 0) pulses.push({ element, fromS: startS, untilS: startS + onS, powerW });
    if (!together) startS += onS;
  }
  return pulses;
}

export function pulsePowersAt(pulses: Pulse[], timeS: number): ElementPowers {
  const powerW = { lower: 0, upper: 0 };
  for (const pulse of pulses) if (timeS >= pulse.fromS && timeS < pulse.untilS) powerW[pulse.element] = pulse.powerW;
  return powerW;
}
