// The whole control step in closed loop with the tests' own house.
import { controlSettingsSchema } from '../../shared/control/settings.ts';
import { controlledTank } from '../../shared/control/setup.ts';
import { initialControl, stepControl } from '../../shared/control/step.ts';
import { idealHeater, idealReading } from '../../shared/heater/ideal-heater.ts';
import { installationOf } from '../../shared/heater/installation-of.ts';
import { reduceToOneNode, reduceToThreeNodes } from '../../shared/identify/refined/reduce.ts';
import { labelModelFile } from '../../shared/model-file/label-model.ts';
import { tankSpecSchema } from '../../shared/tank/tank-spec.ts';
import { House } from './truth/house.ts';
import { statedTank } from './truth/random-house.ts';

/** The true sizes in the product's own form, which still lacks the truth's physics. It spares a campaign its fits. */
function trueSizes({ tank, probes, fitted }) {
  const { V_l, V_m, V_u, UA, topCapShare, bottomCapShare, axialWPerK, rough } = tank;
  const sensors = fitted.map((role) => ({ role, name: role, ...probes[role] }));
  const wall = { wallShare: rough.wallShare, wallLagS: rough.wallLagS };
  return { V_l, V_m, V_u, UA, topCapShare, bottomCapShare, axialWPerK, ...wall, sensors };
}

/** `model` is a model file, 'label', 'true sizes' or null. */
export function houseSetup(
  spec,
  { model = 'true sizes', tank: stated = {}, settings = {}, tariff = null, ...more } = {},
) {
  const tank = tankSpecSchema.parse({ ...statedTank(spec), ...stated });
  const heater = idealHeater({ elements: spec.elements, nodeSensors: spec.fitted });
  const common = { tariff, settings: controlSettingsSchema.parse(settings), ...more };
  if (model !== 'true sizes') {
    return { ...controlledTank({ tank, heater }, model === 'label' ? labelModelFile(tank) : model), ...common };
  }
  const parameters = trueSizes(spec);
  return {
    ...controlledTank({ tank, heater }, null),
    installation: installationOf(tank, heater, { parameters, measured: true }),
    oneNode: reduceToOneNode(parameters),
    threeNode: reduceToThreeNodes(parameters),
    ...common,
  };
}

export class ControlledHouse {
  constructor(spec, options = {}, stepS = 30) {
    this.house = new House(spec);
    this.setup = houseSetup(spec, options);
    this.stepS = stepS;
    this.state = initialControl();
    this.readings = this.house.read();
    this.powerW = { lower: 0, upper: 0 };
    this.closures = 0;
    /** Changes a reading on its way to the controller. */
    this.alter = (reading) => reading;
  }

  step() {
    const reading = this.alter(idealReading(this.readings, this.powerW));
    const { state, decision } = stepControl(this.state, { timeS: this.readings.timeS, reading }, this.setup);
    for (const element of ['lower', 'upper'])
      if (decision.powerW[element] > 0 && this.powerW[element] === 0) this.closures++;
    this.state = state;
    this.decision = decision;
    this.powerW = decision.powerW;
    this.readings = this.house.step(decision.powerW, this.stepS);
    return decision;
  }

  run(hours, onStep = () => undefined) {
    for (let doneS = 0; doneS < hours * 3600; doneS += this.stepS) onStep(this.step());
    return this;
  }
}
