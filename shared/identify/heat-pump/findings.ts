import type { Finding } from '../../log/finding.ts';
import type { Log } from '../../log/log.ts';
import type { Stretch } from '../../log/stretches.ts';
import { finding } from '../findings/catalogue.ts';
import { inBothUnits, markOf, percent } from '../findings/wording.ts';
import { hasFlow } from '../refined/time-grid.ts';
import type { HeatPumpEstimate } from '../result.ts';
import type { Followed } from '../screening/screen.ts';
import { statesHeatPump } from './kind.ts';

/** Under the first it is an element, and no water heater reaches the second. */
const POSSIBLE_COP = [1.2, 7.5];
const HIGHEST_USUAL_BOTTOM = 0.1;
const WIDEST_COP_SHARE = 0.3;

function unknowable(pump: HeatPumpEstimate, stretches: (Stretch & Followed)[]): Finding[] {
  const marks = stretches.map(markOf);
  const findings: Finding[] = [];
  const isEstimated = stretches.some(({ suspects }) => suspects?.length);
  if (isEstimated) {
    const message =
      'No flow meter shows the draws, so the heat that left with the water cannot be known. The COP rests on how fast the probes warm between draws, and the litres drawn follow from it.';
    findings.push(finding('cop-without-flow', message, marks));
  }
  if (stretches.some((stretch) => !stretch.inletC && (hasFlow(stretch) || stretch.suspects?.length))) {
    const message =
      'The cold water was neither measured nor given, so it was fitted. The heat that left with the water cannot be known better than that, and each kelvin of error moves the COP by up to 3%.';
    findings.push(finding('cop-without-inlet', message, marks));
  }
  if (pump.copPerAirK === undefined) {
    const message = `The compressor ran only in air of about ${inBothUnits('temperature', pump.airC, 0)}. In other air, the model's COP follows a usual heat pump's.`;
    findings.push(finding('cop-one-air', message, marks));
  }
  return findings;
}

/** Whether the heat pump's figures can be believed, and what the data leave open. */
export function judgeHeatPump(pump: HeatPumpEstimate | undefined, stretches: (Stretch & Followed)[]): Finding[] {
  const marks = stretches.map(markOf);
  if (!pump) return [finding('compressor-never-ran', 'The compressor never ran in the usable data.', marks)];
  const { meanCop, intervals } = pump;
  const findings = unknowable(pump, stretches);
  const fact = `The compressor's COP comes out at ${meanCop.toFixed(1)}`;
  const halfWidth = (intervals.meanCop[1] - intervals.meanCop[0]) / (2 * meanCop);
  if (meanCop < POSSIBLE_COP[0]) {
    findings.push(finding('implausible-cop', `${fact}, so what was read as one seems to be an element.`, marks));
  } else if (meanCop > POSSIBLE_COP[1]) {
    const nextStep = 'Check the volume and the units of power and flow, and that no other source heats the tank.';
    findings.push(finding('implausible-cop', `${fact}, which no water heater reaches.`, marks, { nextStep }));
  } else if (halfWidth > WIDEST_COP_SHARE) {
    findings.push(finding('cop-uncertain', `${fact}, but only to within ${percent(halfWidth)}.`, marks));
  }
  if (pump.intervals.spanBottom[0] > HIGHEST_USUAL_BOTTOM) {
    const message = `The heat enters no lower than ${percent(pump.span[0])} of the way up, which is high for a condenser. An external loop looks so after small draws, and the model does not cover one.`;
    const nextStep = 'Check that the condenser is on or in the tank.';
    findings.push(finding('external-loop', message, marks, { severity: 'warn', nextStep }));
  }
  return findings;
}

/** For a fit without a heat pump, of logs that were said to have one. */
export function findMissingCompressor(logs: Log[]): Finding[] {
  if (!logs.some(statesHeatPump)) return [];
  const message =
    "The heater is said to have a heat pump, but the logs show no compressor's watts. Only its elements are fitted.";
  return [finding('compressor-never-ran', message, [], { severity: 'warn' })];
}
