import { DRAW_STEP_S, hourlyLitres } from '../control/draws/draw-profile.ts';
import { PLAN_STEP_S } from '../control/planner/heat-store.ts';
import { type ControlSettings, DEFAULT_CONTROL_SETTINGS } from '../control/settings.ts';
import type { ControlSetup } from '../control/setup.ts';
import { type Decision, initialControl, stepControl } from '../control/step.ts';
import { idealHeater, idealReading } from '../heater/ideal-heater.ts';
import { installationOf } from '../heater/installation-of.ts';
import { reduceToOneNode, reduceToThreeNodes } from '../identify/refined/reduce.ts';
import { mean } from '../numerics/basics.ts';
import { ALL_OFF } from '../safety/guard.ts';
import { TAP_C } from '../tank/layers.ts';
import { PAPER_TANK } from '../tank/paper-tank.ts';
import { totalVolumeM3 } from '../tank/parameters.ts';
import { HIGHEST_LIMIT_C, type TankSpec } from '../tank/tank-spec.ts';
import { labelParameters } from '../tank/typical-tank.ts';
import { HOUR_S } from '../time.ts';
import type { SimulatedHouse } from './house.ts';
import { COLD_UNDER_BAND_K } from './meter.ts';
import type { Scenario } from './scenario.ts';

const FIVE_HEIGHTS = PAPER_TANK.sensors
  .filter(({ role }) => role === 'tank')
  .map(({ heightFraction }) => heightFraction);

/** The label model stands in the study's best law: the planner, or in the paper's study the best MPC. */
function modeOf({ controller, fittings, tank }: Scenario): ControlSettings['mode'] {
  if (controller === 'time-switch') return 'schedule';
  if (controller === 'label-model' && !fittings) return tank.threeNode ? 'three-node' : 'one-node';
  return controller === 'planner' || controller === 'label-model' || controller === 'foresight' ? 'auto' : controller;
}

function specOf({ tank, tuning, fittings }: Scenario): TankSpec {
  const { plant, elementW, simultaneous, ambientC, inletC, mixingValve } = tank;
  return {
    volumeL: 1000 * totalVolumeM3(plant),
    volumeIsLabel: false,
    elementW: elementW.lower,
    // Without the heater's own thermostats, the upper element must be served first by its own relay.
    wiring: tank.wiring === 'single-relay' && !fittings ? 'interlocked' : tank.wiring,
    simultaneous,
    ambientC,
    inletC,
    mixingValve,
    // The paper's controllers have no cap.
    limitC: tuning === 'published' ? HIGHEST_LIMIT_C : tank.limitC,
  };
}

/** The litres at 40 °C that hold as much heat as the step from a time will draw. */
function foresightOf({ draws, startS, fittings, band, tank: { inletC } }: Scenario): (timeS: number) => number {
  const heatPerL = ((fittings?.tapC ?? band.highC) - inletC) / Math.max(1, TAP_C - inletC);
  return (timeS) => {
    const first = Math.round((timeS - startS) / DRAW_STEP_S);
    let litres = 0;
    for (let step = first; step < first + PLAN_STEP_S / DRAW_STEP_S; step++)
      litres += (draws[step % draws.length] * DRAW_STEP_S) / 60;
    return litres * heatPerL;
  };
}

function setupOf(scenario: Scenario): ControlSetup {
  const { tank, controller, band, timeZone, tariff, tuning, startS, fittings, forecastScale = 1 } = scenario;
  const spec = specOf(scenario);
  const heater = idealHeater({ modulating: tank.modulating });
  const label = controller === 'label-model' ? labelParameters(totalVolumeM3(tank.plant)) : null;
  const knowledge = { parameters: label ?? tank.plant, measured: !label, elementW: tank.elementW };
  const hoursL = hourlyLitres(scenario.draws);
  const trueForecast: ControlSetup['forecast'] = (timeS) => ({
    meanL: forecastScale * hoursL[Math.floor((timeS - startS) / HOUR_S) % hoursL.length],
    spreadL: 0,
  });
  return {
    oneNode: label ? reduceToOneNode(label) : tank.oneNode,
    threeNode: label ? reduceToThreeNodes(label) : tank.threeNode,
    tank: spec,
    heater,
    inService: true,
    installation: installationOf(spec, heater, knowledge),
    tariff,
    tuning,
    settings: {
      ...DEFAULT_CONTROL_SETTINGS,
      mode: modeOf(scenario),
      band,
      capC: spec.limitC,
      timeZone,
      mixingValve: tank.mixingValve,
      tapC: fittings?.tapC ?? band.lowC - COLD_UNDER_BAND_K,
      reserve: scenario.reserve ?? 'usual',
    },
    forecast: scenario.forecast === 'true' ? trueForecast : undefined,
    foresee: controller === 'foresight' ? foresightOf(scenario) : undefined,
  };
}

/** The controller's own step, set up as a scenario asks, with its probes and meters on a simulated house. */
export class StudiedController {
  private readonly setup: ControlSetup;
  private state = initialControl();
  private relayW = ALL_OFF;

  constructor(
    private readonly scenario: Scenario,
    private readonly house: SimulatedHouse,
  ) {
    this.setup = setupOf(scenario);
  }

  step(timeS: number): Decision {
    const { fiveSensors, forecast, controller } = this.scenario;
    const { plant, powerW, flowLMin } = this.house;
    const [lower, middle, upper] = this.house.readProbesC();
    const stateC = fiveSensors ? mean(FIVE_HEIGHTS.map((height) => plant.temperatureAtC(height))) : middle;
    const metered = forecast === 'learned' || controller === 'foresight';
    const measured = { temperaturesC: { lower, middle: stateC, upper }, powerW, flowLMin: metered ? flowLMin : null };
    const { state, decision } = stepControl(
      this.state,
      { timeS, reading: idealReading(measured, this.relayW) },
      this.setup,
    );
    this.state = state;
    this.relayW = decision.powerW;
    return decision;
  }
}
