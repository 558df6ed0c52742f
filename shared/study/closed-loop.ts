import { DRAW_STEP_S, STEPS_PER_DAY } from '../control/draws/draw-profile.ts';
import { MPC_STEP_S } from '../control/mpc/mpc.ts';
import { stepPrices } from '../control/tariff/prices.ts';
import { ELEMENTS } from '../heater/heater.ts';
import { mean } from '../numerics/basics.ts';
import { JOULES_PER_KWH } from '../tank/units.ts';
import { DAY_S } from '../time.ts';
import { SimulatedHouse } from './house.ts';
import { COLD_UNDER_BAND_K, Meter } from './meter.ts';
import type { DayTrace, Outcome } from './runs.ts';
import { type Scenario, SETTLING_DAYS } from './scenario.ts';
import { StudiedController } from './studied-controller.ts';

const STEPS_PER_TRACE = MPC_STEP_S / DRAW_STEP_S;

/** What has been counted since the start, or since the settling days ended. */
interface Score {
  meter: Meter;
  days: number;
  startJ: number;
  fallbackSteps: number;
  priceSum: number;
}

/** The controller's own step, run against a simulated house. */
export class ClosedLoop {
  private readonly house: SimulatedHouse;
  private readonly controller: StudiedController;
  private daysDone = 0;
  private hottestC = -Infinity;
  private lowestPrice = 0;
  private score: Score;
  private trace: DayTrace;

  constructor(readonly scenario: Scenario) {
    this.house = new SimulatedHouse(scenario.tank, scenario.band, scenario.fittings ?? null);
    this.controller = new StudiedController(scenario, this.house);
    this.score = this.newScore();
    this.trace = this.newTrace();
  }

  runDay(): void {
    const { draws, startS, tariff, timeZone, settlingDays = SETTLING_DAYS } = this.scenario;
    const { house, controller } = this;
    if (this.daysDone === settlingDays) this.score = this.newScore();
    const { score } = this;
    const dayS = startS + this.daysDone * DAY_S;
    const prices = stepPrices(tariff, timeZone, dayS, DRAW_STEP_S, STEPS_PER_DAY);
    this.trace = this.newTrace();
    for (const [step, pricePerKWh] of prices.entries()) {
      const { powerW, fallback } = controller.step(dayS + step * DRAW_STEP_S);
      const tapLMin = draws[(this.daysDone * STEPS_PER_DAY + step) % draws.length];
      house.run(powerW, tapLMin, pricePerKWh, score.meter);
      this.hottestC = Math.max(this.hottestC, house.plant.outletC);
      if (fallback) score.fallbackSteps++;
      this.traceStep(step, tapLMin, pricePerKWh);
    }
    this.lowestPrice = Math.min(...prices);
    score.priceSum += mean(prices.map(Math.abs));
    score.days++;
    this.daysDone++;
  }

  /** In a lived-in house, the heat that the tank gained or lost while scored is settled at the last day's lowest price. */
  outcome(): Outcome {
    const { band, fittings } = this.scenario;
    const { meter, days, startJ, fallbackSteps, priceSum } = this.score;
    const spentKWh = fittings ? (startJ - this.house.plant.storedJ(0)) / JOULES_PER_KWH : 0;
    return {
      ...meter.read(days, fittings?.tapC ?? band.lowC - COLD_UNDER_BAND_K, spentKWh * this.lowestPrice),
      fallbackPercent: (100 * fallbackSteps) / (days * STEPS_PER_DAY),
      hottestC: this.hottestC,
      usualPrice: priceSum / days,
      day: this.trace,
    };
  }

  private newScore(): Score {
    return { meter: new Meter(), days: 0, startJ: this.house.plant.storedJ(0), fallbackSteps: 0, priceSum: 0 };
  }

  private newTrace(): DayTrace {
    const layerHeights = [...this.house.plant.layerHeights];
    return { stepS: MPC_STEP_S, powerW: [], flowLMin: [], pricePerKWh: [], layersC: [], layerHeights };
  }

  private traceStep(step: number, flowLMin: number, pricePerKWh: number): void {
    const { trace, house } = this;
    const at = Math.floor(step / STEPS_PER_TRACE);
    trace.powerW[at] ??= { lower: 0, upper: 0 };
    for (const element of ELEMENTS) trace.powerW[at][element] += house.powerW[element] / STEPS_PER_TRACE;
    trace.flowLMin[at] = (trace.flowLMin[at] ?? 0) + flowLMin / STEPS_PER_TRACE;
    trace.pricePerKWh[at] = (trace.pricePerKWh[at] ?? 0) + pricePerKWh / STEPS_PER_TRACE;
    if ((step + 1) % STEPS_PER_TRACE === 0) trace.layersC.push([...house.plant.layersC]);
  }
}

export function simulate(scenario: Scenario, onDay: () => void = () => undefined): Outcome {
  const loop = new ClosedLoop(scenario);
  for (let day = 0; day < scenario.days; day++) {
    loop.runDay();
    onDay();
  }
  return loop.outcome();
}
