import { expect, test } from 'vitest';
import { UserError } from '../../../shared/errors.ts';
import { EXPORT_FORMATS, exportModel } from '../../../shared/model-file/export/export-model.ts';
import { judgeModelFile } from '../../../shared/model-file/gate.ts';
import { parseModelFile } from '../../../shared/model-file/parse-model-file.ts';
import { seededRandom } from '../../../shared/numerics/random.ts';
import { parseJson } from '../../../shared/parse.ts';
import { PAPER_TANK } from '../../../shared/tank/paper-tank.ts';
import { goodModelFile } from '../../support/model-file.ts';

const GOOD = goodModelFile({ layered: PAPER_TANK });
const NUMBERS = [0, -1, 1e308, -1e308, 5e-324, 1e-9, 7];
const VALUES = [...NUMBERS, null, undefined, true, '', 'x'.repeat(9000), '\ud800\n"', [], {}, [[]], { length: 1e9 }];
const SCRAPS = ['', '"', '{', ']', ',', '\0', '\uFEFF', '1e999', '-', '"__proto__":{},', '['.repeat(5000)];

const random = seededRandom(6);
const pick = (list) => list[Math.floor(random.uniform(0, list.length))];

function slots(value) {
  if (typeof value !== 'object' || value === null) return [];
  return Object.keys(value).flatMap((key) => [[value, key], ...slots(value[key])]);
}

const MUTATIONS = {
  text() {
    const text = JSON.stringify(GOOD, null, 1);
    const at = Math.floor(random.uniform(0, text.length));
    return text.slice(0, at) + pick(SCRAPS) + text.slice(at + pick([0, 1, 40, text.length]));
  },
  structure() {
    const file = structuredClone(GOOD);
    const [holder, key] = pick(slots(file));
    holder[key] = pick(VALUES);
    return JSON.stringify(file);
  },
  parameters() {
    const file = structuredClone(GOOD);
    const places = slots([file.oneNode.parameters, file.threeNode.parameters]).filter(
      ([holder]) => !Array.isArray(holder),
    );
    for (const [holder, key] of [pick(places), pick(places)]) holder[key] = pick(NUMBERS);
    return JSON.stringify(file);
  },
};

/** The result, or undefined after a clear refusal. Any other error fails the test. */
function unlessRefused(work) {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    expect(error.message).not.toMatch(/\bNaN\b/);
    return undefined;
  }
}

test.each(Object.keys(MUTATIONS))('damaged %s gives a clear error or a sound export', (kind) => {
  let opened = 0;
  let written = 0;
  for (let round = 0; round < 600; round++) {
    const file = unlessRefused(() => parseModelFile(parseJson(MUTATIONS[kind](), 'm.json'), 'm.json'));
    if (!file) continue;
    opened++;
    const gate = judgeModelFile(file);
    if (gate.threeNode.usable) expect(Math.min(...Object.values(file.threeNode.parameters))).toBeGreaterThan(0);
    const exported = unlessRefused(() => exportModel(file, { format: pick(EXPORT_FORMATS), diagnostic: true }));
    if (!exported) continue;
    written++;
    expect(exported.text).not.toMatch(/\b(NaN|Infinity|undefined)\b/);
  }
  expect(opened).toBeGreaterThan(20);
  expect(written).toBeGreaterThan(opened / 2);
});
