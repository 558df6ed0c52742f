import { expect, test } from 'vitest';
import { JOB_FORMAT_VERSION, parseJob } from '../../../shared/job/job.ts';
import { reportHtml } from '../../../shared/report/report.ts';
import { goodModelFile } from '../../support/model-file.ts';

const AT = '2026-07-01T22:30:00Z';

function report(changes = {}, { model = goodModelFile(), staleBecause = [], stretches = [], ...content } = {}) {
  const stamps = { formatVersion: JOB_FORMAT_VERSION, id: 'a', createdAt: AT, updatedAt: AT };
  const job = parseJob({ ...stamps, name: 'Tank', tank: { volumeL: 189.3, elementW: 4500 }, ...changes }, 'job');
  const usual = {
    fit: model && { model, staleBecause, stretches, settings: { name: 'Autumn' } },
    modelId: 'ours',
    plots: [],
    paper: 'A4',
  };
  return reportHtml({ job, ...usual, printedAt: AT, timeZone: 'Europe/Berlin', ...content });
}

const installed = (modelId, verified = true) => ({
  installs: [{ at: AT, action: 'push', target: 'the controller', verified, modelId, summary: '' }],
});

test("no text of the user's becomes markup", () => {
  const text = '"><script>x</script>';
  const checks = [{ at: AT, passed: true, durationS: 1, items: [{ subject: text, outcome: 'pass', message: text }] }];
  const changes = { name: text, site: text, notes: text, technician: text, checks, ...installed(text) };
  expect(report(changes, { plots: [{ title: text, image: text }] })).not.toContain('<script');
});

test("shows the job's units and the local time", () => {
  expect(report()).toContain('1.90 W/K');
  expect(report({ units: 'us' })).toContain('3.61 Btu/h·°F');
  expect(report()).toContain('2 Jul 2026, 00:30');
});

test('the gate gives the verdict, not the file', () => {
  const model = goodModelFile();
  expect(report({}, { model })).not.toContain('Fail');
  model.threeNode.parameters.U_u = -1;
  expect(report({}, { model })).toContain('no model may be installed');
});

test('says when the controller holds another fit, or was not read back', () => {
  expect(report(installed('ours'))).not.toContain('not the fit');
  expect(report(installed('earlier'))).toContain('not the fit');
  expect(report(installed(undefined, false))).toContain('Not verified');
});

test('a failed check is shown however many passed before it', () => {
  const items = Array.from({ length: 30 }, (_, index) => ({ subject: 'Sensor', outcome: 'pass', message: `${index}` }));
  items.push({ subject: 'Lower element', outcome: 'fail', message: 'No power.' });
  expect(report({ checks: [{ at: AT, passed: false, durationS: 1, items }] })).toContain('Lower element: No power.');
});

test('names its fit, and counts only the hours that were fitted', () => {
  const model = { ...goodModelFile(), layered: undefined };
  model.data.logs = [{ name: 'log', rows: 10, durationS: 36_000 }];
  expect(report({}, { model, stretches: [{ startS: 0, endS: 25_200 }] })).toMatch(/Autumn.*on 7 h of the 10 h logged/);
});

test('gives a stale fit a warning, never a pass', () => {
  expect(report()).toContain('passed every check');
  const stale = report({}, { staleBecause: ['the exclusions changed'] });
  expect(stale).toContain('This fit is out of date. Since it was made, the exclusions changed.');
  expect(stale).not.toMatch(/>Pass<|passed every check/);
});

test('does not hold a warning about the missing three-node model against the one-node model', () => {
  const warning = {
    code: 'element-never-ran',
    severity: 'warn',
    message: 'The upper element never ran.',
    nextStep: '',
  };
  const page = report({}, { model: { ...goodModelFile(), threeNode: null, findings: [warning] } });
  expect(page).toContain('The one-node model is good.');
  expect(page).toMatch(/For the three-node model:.*The upper element never ran/);
});
