import { Matrix } from 'ml-matrix';
import Papa from 'papaparse';
import { describe, expect, test } from 'vitest';
import { EXPORT_FORMATS, exportModel } from '../../../shared/model-file/export/export-model.ts';
import { hpwhsimExporter } from '../../../shared/model-file/export/layered/hpwhsim.ts';
import { parseModelFile } from '../../../shared/model-file/parse-model-file.ts';
import { sum } from '../../../shared/numerics/basics.ts';
import { stepOneNode } from '../../../shared/tank/node-models.ts';
import { PAPER_TANK } from '../../../shared/tank/paper-tank.ts';
import { hybridWithEveryTerm } from '../../support/hybrid-tank.ts';
import { AWKWARD_NAMES, goodModelFile as nodeModelFile } from '../../support/model-file.ts';

const goodModelFile = (changes) => nodeModelFile({ layered: PAPER_TANK, ...changes });
const isLayered = (format) => /layered|hpwhsim/.test(format);

const RC = 4181300;
const TOTAL_LOSS = 1.904;
const text = (format, model, file = goodModelFile()) => exportModel(file, { format, model }).text;
const json = (...given) => JSON.parse(text(...given));
const table = (csv) => Papa.parse(csv, { header: true, skipEmptyLines: true }).data;

/** Each object as [type, field 1, field 2, ...]. */
function idfObjects(idf) {
  const objects = idf.replace(/!.*/g, '').split(';').slice(0, -1);
  return objects.map((object) => object.split(',').map((field) => field.trim()));
}

test('the state space reaches the temperatures that OpenModelica and python-control agree on', () => {
  const threeNode = { V_l: 0.03, V_m: 0.09, V_u: 0.06, U_l: 0.5, U_m: 0.7, U_u: 0.6, K_ml: 0.8, K_um: 1.2 };
  const { A, B } = json('state-space', 'threeNode', nodeModelFile({ threeNode }));
  const state = Matrix.columnVector([30, 45, 50]);
  let term = new Matrix(A)
    .mmul(state)
    .add(new Matrix(B).mmul(Matrix.columnVector([1000, 0, 20])))
    .mul(3600);
  for (let order = 2; order < 12; order++) {
    state.add(term);
    term = new Matrix(A).mmul(term).mul(3600 / order);
  }
  expect(state.to1DArray()).toEqual([30.302196, 54.22136, 49.739072].map((valueC) => expect.closeTo(valueC, 5)));
});

test('the one-node state space has the inputs power and ambient', () => {
  const capacity = RC * 0.156;
  expect(json('state-space', 'oneNode')).toMatchObject({
    A: [[-1.27 / capacity]],
    B: [[1 / capacity, 1.27 / capacity]],
  });
});

describe('every file holds the fitted loss in its own units', () => {
  test('csv', () => {
    const rows = table(text('csv'));
    expect(rows).toHaveLength(11);
    expect(rows.at(-1)).toMatchObject({ parameter: 'UA', value: String(TOTAL_LOSS), unit: 'W/K' });
  });

  test('EnergyPlus, mixed', () => {
    const heater = idfObjects(text('energyplus', 'oneNode')).at(-1);
    expect([0, 2, 7, 11, 20, 24, 26].map((field) => heater[field]).join()).toBe(
      'WaterHeater:Mixed,0.156,4500,Electricity,Schedule,1.27,1.27',
    );
  });

  test('EnergyPlus, stratified', () => {
    const objects = idfObjects(text('energyplus'));
    const heater = objects.at(-1);
    const losses = heater.slice(54).map(Number);
    expect([0, 3, 8, 31, 52].map((field) => heater[field]).join()).toBe(
      'WaterHeater:Stratified,0.1893,MasterSlave,0,12',
    );
    expect(losses).toHaveLength(12);
    expect(sum(losses)).toBeCloseTo(TOTAL_LOSS, 8);
    expect(losses[0]).toBeCloseTo((0.662 * 0.1893) / 12 / 0.0546, 8);
    expect(heater[12] / heater[4]).toBeCloseTo(1 - 0.0546 / 0.1893, 8);
    expect(heater[16] / heater[4]).toBeCloseTo(0.0415 / 0.1893, 8);
    expect([heater[9], heater[28], heater[37]]).toEqual(objects.slice(0, 3).map((schedule) => schedule[1]));
  });

  test('OCHRE', () => {
    const three = json('ochre');
    expect(three).toMatchObject({ 'Tank Volume (L)': 189.3, 'UA (W/K)': TOTAL_LOSS, water_nodes: 3 });
    expect(three.water_vol_fractions[0]).toBeCloseTo(0.0546 / 0.1893, 9);
    expect(json('ochre', 'oneNode')).toMatchObject({ 'Tank Volume (L)': 156, 'UA (W/K)': 1.27, water_nodes: 1 });
    expect(json('ochre', 'oneNode')).not.toHaveProperty('water_vol_fractions');
  });

  test('water_heater_mpc', () => {
    const three = { vol_h_3node: 0.0546, U_l_3node: 1.15, U_m_3node: 0.092, U_h_3node: 0.662, D_lm: 3.59, D_mh: 0.703 };
    expect(json('water-heater-mpc')).toMatchObject({ ...three, T_amb_f: 69.8, x_ref_high_f: 131 });
    expect(json('water-heater-mpc', 'oneNode')).toMatchObject({ vol_1node: 0.156, U_1node: 1.27, u_max: 4500 });
  });
});

describe('EMHASS', () => {
  const file = goodModelFile({ oneNode: { V: 0.18, U: 1.8 } });
  const request = json('emhass', undefined, file);
  const tank = request.def_load_config[0].thermal_battery;
  const [powerW] = request.nominal_power_of_deferrable_loads;

  /** Its documented equation for a hot water tank. */
  const stepC = (startC, heatW, drawKWh, hours) =>
    startC +
    (3600 / (tank.density * tank.heat_capacity * tank.volume)) *
      ((tank.efficiency * heatW * hours) / 1000 - drawKWh - tank.thermal_loss * hours);

  test('heats and cools as the one-node model does', () => {
    for (const powerLowerW of [0, powerW]) {
      const inputs = { powerLowerW, powerUpperW: 0, ambientC: file.tank.ambientC, inletC: 12, flowLMin: 0 };
      const oursC = stepOneNode(file.oneNode.parameters, tank.start_temperature, inputs, 1800);
      expect(stepC(tank.start_temperature, powerLowerW, 0, 0.5)).toBeCloseTo(oursC, 6);
    }
  });

  test.each([25, 50, 56].flatMap((startC) => [30, 15].map((stepMin) => [startC, stepMin])))(
    'from %i °C in steps of %i minutes, has a plan within its bounds that must heat',
    (startC, stepMin) => {
      const draws = request._draw_off_demand_by_step_minutes[stepMin] ?? tank.draw_off_demand;
      expect([draws.length, sum(draws)]).toEqual([1440 / stepMin, expect.closeTo(sum(tank.draw_off_demand), 2)]);
      let [tankC, unheatedC] = [startC, startC];
      for (const [step, drawKWh] of draws.entries()) {
        const heatedC = stepC(tankC, powerW, drawKWh, stepMin / 60);
        tankC = heatedC <= tank.overshoot_temperature ? heatedC : stepC(tankC, 0, drawKWh, stepMin / 60);
        unheatedC = stepC(unheatedC, 0, drawKWh, stepMin / 60);
        expect(tankC).toBeGreaterThanOrEqual(tank.min_temperatures[step + 1]);
        expect(tankC).toBeLessThanOrEqual(tank.max_temperatures[step + 1]);
      }
      expect(unheatedC).toBeLessThan(tank.desired_temperatures[draws.length] - 10);
      expect(tankC).toBeGreaterThan(file.tank.limitC - 11);
    },
  );

  test("says how to merge it, and leaves the other loads' outdoor temperature alone", () => {
    expect(request._notes.join()).toContain('append these entries to your own lists');
    expect(request).not.toHaveProperty('outdoor_temperature_forecast');
  });
});

describe('water_heater_mpc', () => {
  test.each([
    ['oneNode', ['1node']],
    ['threeNode', ['3node']],
  ])("finds the %s model's keys by the file's name", (model, marks) => {
    const { fileName } = exportModel(goodModelFile({ name: 'My 1node 3node' }), { format: 'water-heater-mpc', model });
    expect(fileName.match(/[13]node/g)).toEqual(marks);
  });

  test.each([
    [{ lowerElementW: 4500, upperElementW: 3000 }, 4500],
    [{ lowerElementW: 3000, upperElementW: 4500 }, 4500],
    [{ lowerElementW: 1130, upperElementW: 1130, simultaneous: true }, 2260],
  ])('with %j may draw %i W in all', (changes, limitW) => {
    const file = goodModelFile();
    const written = json('water-heater-mpc', undefined, { ...file, tank: { ...file.tank, ...changes } });
    expect([written.u_max_l, written.u_max_h]).toEqual([changes.lowerElementW, limitW]);
    expect(written._notes).toContain('takes a draw as the heat');
  });
});

test.each(['modelica', 'modelica-layered'])('%s, simulated alone, starts its inputs at their values', (format) => {
  const inputs = [...text(format).matchAll(/^ *input Real (\w+)\(.*start=(\S+)\) = (\S+)/gm)];
  const starts = Object.fromEntries(inputs.map(([, name, start]) => [name, Number(start)]));
  const { ambientC, inletC } = goodModelFile().tank;
  expect(starts).toEqual({ P_lower: 0, P_upper: 0, T_a: ambientC, T_i: inletC, q: 0 });
});

test('HPWHsim gets the volume, the loss, each source at its height, and the COP curve', () => {
  const model = hybridWithEveryTerm();
  const written = JSON.parse(hpwhsimExporter.writeLayered({ file: goodModelFile(), model, name: 'Tank', heading: [] }));
  const { tank, primary_heat_source_id, heat_source_configurations: sources } = written.integrated_system.performance;
  expect(tank.performance).toMatchObject({ volume: 0.19, ua: 1.9 });
  expect([primary_heat_source_id, ...sources.map(({ followed_by_heat_source_id: next }) => next)]).toEqual([
    'upper',
    'compressor',
    'lower',
    undefined,
  ]);
  const heated = sources.map(
    ({ heat_distribution: { normalized_height, weight } }) => normalized_height[weight.indexOf(1) - 1],
  );
  expect(heated).toEqual([expect.closeTo(0.68, 1), 0.03, expect.closeTo(0.15, 1)]);
  const { grid_variables: grid, lookup_variables: table } = sources[1].heat_source.performance.performance_map;
  const at =
    grid.evaporator_environment_dry_bulb_temperature.indexOf(308.15) * grid.heat_source_temperature.length +
    grid.heat_source_temperature.indexOf(333.15);
  expect(table.heating_capacity[at] / (table.input_power[at] - 4)).toBeCloseTo(3.1 - 0.05 * 20 + 0.04 * 15, 8);
});

test('a layered format says why it cannot be written', () => {
  expect(() => exportModel(nodeModelFile(), { format: 'hpwhsim' })).toThrow(/no layered model/);
  expect(() => exportModel(goodModelFile(), { format: 'python-layered', model: 'oneNode' })).toThrow(
    /Leave out --nodes/,
  );
  const damaged = goodModelFile({ layered: { ...PAPER_TANK, V_m: -1 } });
  expect(() => exportModel(damaged, { format: 'python-layered', diagnostic: true })).toThrow(/cannot be run/);
});

test('json is the model file', () => {
  expect(parseModelFile(json('json'), 'export')).toEqual(goodModelFile());
});

test('approximate mappings say so, and exact ones do not', () => {
  const approximate = EXPORT_FORMATS.filter((format) => text(format).includes('Approximate mapping'));
  expect(approximate).toEqual(['hpwhsim', 'energyplus', 'ochre', 'emhass']);
});

describe.each(EXPORT_FORMATS)('%s', (format) => {
  const failed = goodModelFile({ oneNode: { U: -1 }, threeNode: { U_u: -0.53 } });

  test('writes a failed model only as a marked diagnostic', () => {
    expect(() => exportModel(failed, { format })).toThrow(/U_u is negative.*--diagnostic/);
    const exported = exportModel(failed, { format, diagnostic: true });
    expect(exported.text).toMatch(/NOT DEPLOYABLE|\bfail\b/);
    expect(exported.fileName).toContain('_diagnostic');
  });

  test.skipIf(isLayered(format))('leaves a failed model out where the other is usable', () => {
    const exported = exportModel(goodModelFile({ threeNode: { K_um: -0.777 } }), { format });
    expect(exported.models).toEqual(['oneNode']);
    expect(exported.caveats.join().includes('left out')).toBe(format !== 'emhass');
  });

  test('carries the simulated mark', () => {
    expect(text(format, undefined, goodModelFile({ simulated: true }))).toMatch(
      /SIMULATED:|"simulated": true|,true,true,/,
    );
  });
});

test.each(AWKWARD_NAMES)('the name %j changes no structure', (name) => {
  const file = goodModelFile({ name });
  const shape = (idf) => idfObjects(idf).map((object) => object.length);
  expect(shape(text('energyplus', undefined, file))).toEqual(shape(text('energyplus')));
  for (const row of table(text('csv', undefined, file))) expect(row.tank).toMatch(/^[^=+\-@]/);
  const code = (source, marker) => source.split(/[\n\r\u2028]/).filter((line) => !line.startsWith(marker));
  const modelica = (given) =>
    code(text('modelica', undefined, given), '//')
      .join()
      .replace(/"(\\["\\]|[^"\\])*"/g, '""');
  const matlab = (given) =>
    code(text('matlab', undefined, given), '% ')
      .join()
      .replace(/tank_name = '(''|[^'])*';/, '');
  expect(modelica(file)).toBe(modelica());
  expect(matlab(file)).toBe(matlab());
  expect(exportModel(file, { format: 'python' }).fileName).toMatch(/^tank\w*\.py$/);
});
