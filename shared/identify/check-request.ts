import { UserError } from '../errors.ts';
import { durationS } from '../log/log.ts';
import { sum } from '../numerics/basics.ts';
import { INLET_RANGE_C } from '../tank/surroundings.ts';
import { DAY_S } from '../time.ts';
import { scoringStepS } from './free-run.ts';
import { statesHeatPump } from './heat-pump/kind.ts';
import { type FitRequest, STEP_RANGE_S } from './result.ts';

const MOST_STEPS = 10_000_000;

export function checkRequest(request: FitRequest): void {
  const { logs, validationLogs = [], method, volumeM3, stepS, bounds = {}, inletC } = request;
  const refuse = (message: string): never => {
    throw new UserError('input', message);
  };
  if (logs.length === 0 && method !== 'label') refuse('There is no data to fit. Run a test, or import a log.');
  if (!(volumeM3 > 0 && Number.isFinite(volumeM3))) refuse('The volume must be above zero. Give what the tank holds.');
  if (stepS !== undefined && !(stepS >= STEP_RANGE_S[0] && stepS <= STEP_RANGE_S[1])) {
    refuse(`The step must be from ${STEP_RANGE_S[0]} to ${STEP_RANGE_S[1]} seconds. The paper uses 300.`);
  }
  if (method === 'ols' && Object.keys(bounds).length > 0) {
    refuse('The published regression cannot fix or bound a parameter. Use the refined method.');
  }
  if (method === 'label' && Object.keys(bounds).length > 0) {
    refuse('A model from the label cannot fix or bound a parameter. Use the refined method.');
  }
  if (method !== 'refined' && logs.some(statesHeatPump)) {
    refuse('Only the refined method fits a heat pump. Use that, or set the heat source to elements.');
  }
  if (inletC !== undefined && !(inletC >= INLET_RANGE_C[0] && inletC <= INLET_RANGE_C[1])) {
    refuse(`The cold water must be from ${INLET_RANGE_C.join(' to ')} °C. Check the number and its unit.`);
  }
  const spanS = sum([...logs, ...validationLogs].map(durationS));
  if (spanS / Math.min(60, scoringStepS(request)) > MOST_STEPS) {
    refuse(
      `The logs span ${Math.round(spanS / DAY_S)} days, too long to fit at this step. Check the unit of the time column.`,
    );
  }
}
