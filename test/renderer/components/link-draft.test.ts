import { expect, test } from 'vitest';
import {
  cellPath,
  draftOf,
  linkFrom,
  NAME_COLUMN,
  newRow,
  withValue,
} from '../../../renderer/components/link-settings/link-draft.ts';
import { deviceLinkSchema } from '../../../shared/heater/link.ts';
import { MODBUS_PRESETS } from '../../../shared/heater/modbus-map.ts';

test.each([
  { kind: 'shelly', url: 'http://host', secretVariable: 'TANKFIT_CELLAR' },
  {
    kind: 'esphome',
    url: 'mqtts://host',
    topic: 't',
    caFile: 'ca.pem',
    units: { 'sensor/a.b': 'F' },
    deviceTimeoutS: 60,
  },
  { kind: 'home-assistant', url: 'http://host', handBackSwitches: { 'switch.timed': 'switch.plain' } },
  {
    kind: 'mqtt',
    url: 'mqtt://host',
    availability: { topic: 's' },
    switches: { a: { commandTopic: 'c', stateTopic: 's', onPayload: '1' } },
  },
  { kind: 'modbus-rtu', path: 'COM3', stopBits: 2, preset: 'my-pv-elwa2', map: MODBUS_PRESETS['my-pv-elwa2'].map },
])('a $kind link passes through the form unchanged', (written) => {
  const link = deviceLinkSchema.parse(written);
  expect(linkFrom(draftOf(link))).toEqual({ link, problems: {} });
});

test('a bare address gets its scheme, and a half-typed number is read', () => {
  const draft = withValue(withValue(draftOf({ kind: 'modbus' }), 'url', ' 10.0.0.4:502 '), 'deviceTimeoutS', '10.');
  expect(linkFrom(draft).link).toMatchObject({ url: 'modbus://10.0.0.4:502', deviceTimeoutS: 10 });
});

test("another preset leaves nothing of the first one's map", () => {
  const draft = withValue(
    draftOf({ kind: 'modbus', url: 'modbus://host', preset: 'my-pv-elwa2' }),
    'preset',
    'askoheat',
  );
  expect(linkFrom(draft).link.map).toEqual(MODBUS_PRESETS.askoheat.map);
});

test('each problem is put at its field or cell', () => {
  const rows = [
    newRow('top', { topic: 'a', unit: 'C' }),
    newRow('top', { topic: 'b', unit: 'C' }),
    newRow('low', { topic: 'a/#', unit: 'C' }),
  ];
  expect(linkFrom({ kind: 'mqtt', values: {}, rows: { sensors: rows } })).toEqual({
    problems: {
      url: 'This is needed.',
      [cellPath('sensors', rows[1], NAME_COLUMN)]: 'Used twice.',
      [cellPath('sensors', rows[2], 'topic')]: 'Must be one topic, without the wildcards + and #.',
    },
  });
});
