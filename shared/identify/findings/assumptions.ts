import type { Finding } from '../../log/finding.ts';
import type { Stretch } from '../../log/stretches.ts';
import type { FitSettings } from '../result.ts';
import { finding } from './catalogue.ts';
import { inBothUnits, markOf } from './wording.ts';

function assumedAmbient(stretches: Stretch[]): Finding[] {
  const assumed = stretches.filter(({ ambientSource }) => ambientSource !== 'measured');
  if (assumed.length === 0) return [];
  const roomsC = new Set(assumed.flatMap(({ ambientC }) => (ambientC ? [ambientC[0]] : [])));
  const rooms = [...roomsC].map((roomC) => inBothUnits('temperature', roomC, 0)).join(' and ');
  const message = `The room temperature was not measured, and is taken as ${rooms}. An error there goes into the loss.`;
  return [finding('assumed-ambient', message, assumed.map(markOf))];
}

/** What the fit had to take on trust. None of these harms the match to the data, so only a finding can show it. */
export function findAssumptions(stretches: Stretch[], { volumeFromLabel, volumeM3 }: FitSettings): Finding[] {
  const findings = assumedAmbient(stretches);
  const assumedPower = stretches.filter(({ powerSource }) => powerSource === 'assumed');
  if (assumedPower.length > 0) {
    const message = "The elements' power was not measured. An error in their rating scales every volume and loss.";
    findings.push(finding('assumed-power', message, assumedPower.map(markOf)));
  }
  const inferred = stretches.filter(({ powerSplitInferred }) => powerSplitInferred);
  if (inferred.length > 0) {
    const message = 'One meter serves both elements, so the element that ran is inferred from the zone that warmed.';
    findings.push(finding('inferred-element', message, inferred.map(markOf)));
  }
  if (volumeFromLabel) {
    const message = `The tank is taken to hold ${inBothUnits('volume', volumeM3, 0)}, a tenth less than its label. The fit cannot check this.`;
    findings.push(finding('assumed-volume', message, stretches.map(markOf)));
  }
  return findings;
}
