import { Matrix } from 'ml-matrix';
import Papa from 'papaparse';
import { describe, expect, test } from 'vitest';
import { EXPORT_FORMATS, exportModel } from '../../../shared/model-file/export/export-model.ts';
import { parseModelFile } from '../../../shared/model-file/parse-model-file.ts';
import { sum } from '../../../shared/numerics/basics.ts';
import { AWKWARD_NAMES, goodModelFile } from '../../support/model-file.ts';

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
  const { A, B } = json('state-space', 'threeNode', goodModelFile({ threeNode }));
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

  test('EMHASS', () => {
    const request = json('emhass', undefined, goodModelFile({ oneNode: { V: 0.18, U: 1.8 } }));
    const config = request.def_load_config[0].thermal_config;
    expect(config).toMatchObject({
      heating_rate: expect.closeTo(21.524, 3),
      cooling_constant: expect.closeTo(0.00861, 5),
    });
    expect(request.nominal_power_of_deferrable_loads).toEqual([4500]);
    expect(request.outdoor_temperature_forecast).toEqual(config.min_temperatures.map(() => 21));
  });

  test('water_heater_mpc', () => {
    const three = { vol_h_3node: 0.0546, U_l_3node: 1.15, U_m_3node: 0.092, U_h_3node: 0.662, D_lm: 3.59, D_mh: 0.703 };
    expect(json('water-heater-mpc')).toMatchObject({ ...three, T_amb_f: 69.8, x_ref_high_f: 131 });
    expect(json('water-heater-mpc', 'oneNode')).toMatchObject({ vol_1node: 0.156, U_1node: 1.27, u_max: 4500 });
  });
});

test('json is the model file', () => {
  expect(parseModelFile(json('json'), 'export')).toEqual(goodModelFile());
});

test('approximate mappings say so, and exact ones do not', () => {
  const approximate = EXPORT_FORMATS.filter((format) => text(format).includes('Approximate mapping'));
  expect(approximate).toEqual(['energyplus', 'ochre', 'emhass']);
});

describe.each(EXPORT_FORMATS)('%s', (format) => {
  const failed = goodModelFile({ oneNode: { U: -1 }, threeNode: { U_u: -0.53 } });

  test('writes a failed model only as a marked diagnostic', () => {
    expect(() => exportModel(failed, { format })).toThrow(/U_u is negative.*--diagnostic/);
    const exported = exportModel(failed, { format, diagnostic: true });
    expect(exported.text).toMatch(/NOT DEPLOYABLE|\bfail\b/);
    expect(exported.fileName).toContain('_diagnostic');
  });

  test('leaves a failed model out where the other is usable', () => {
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
