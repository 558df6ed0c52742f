import { rmSync } from 'node:fs';
import { expect, it, vi } from 'vitest';
import { readJob } from '../../../main/jobs/job-store.ts';
import { readSamples } from '../../../main/jobs/samples-file.ts';
import { UserError } from '../../../shared/errors.ts';
import { ELEMENTS, LONGEST_LEASE_S } from '../../../shared/heater/heater.ts';
import { isGapRow } from '../../../shared/job/samples.ts';
import { seededRandom } from '../../../shared/numerics/random.ts';
import { WIRINGS } from '../../../shared/tank/tank-spec.ts';
import { EVERYTHING_CONFIRMED, testBench } from '../../support/station.ts';

const disk = vi.hoisted(() => ({ isFull: () => false }));

vi.mock('node:fs', async (original) => {
  const fs = await original();
  const appendFileSync = (file, text) => {
    fs.appendFileSync(file, disk.isFull() ? text.slice(0, 7) : text);
    if (disk.isFull()) throw Object.assign(new Error('no space left on device'), { code: 'ENOSPC' });
  };
  // A flush protects against a power cut, which these runs cannot stage, and would take most of their time.
  return { ...fs, appendFileSync, fdatasync: (_, done) => done() };
});

// Replacing job.json atomically has its own tests. Here it is kept in memory; the samples are on the disk.
vi.mock('../../../main/system/files.ts', async (original) => {
  const files = new Map();
  return {
    ...(await original()),
    readJsonFile: async (path) => JSON.parse(files.get(path)),
    writeJsonFile: async (path, value) => files.set(path, JSON.stringify(value)),
  };
});

const RUNS = 1000;
const BATCH = 100;
const HEATING_FROM_S = 600;
const RUN_ENDS_S = 1200;

const SENSOR_LIES = { 'power-on value': 85, 'bus fault': 0, 'no contact': -127, silent: null };
const LASTING = [
  ...Object.keys(SENSOR_LIES),
  'frozen probes',
  'link down',
  'commands lost',
  'answers lost',
  'off ignored',
  'switches unreported',
  'meter silent',
  'meter late',
  'disk full',
  'tap',
];
const SUDDEN = ['sleep', 'kill', 'close'];

function faultsOf(random) {
  const pick = (list) => list[Math.floor(random.uniform(0, list.length))];
  return Array.from({ length: Math.floor(random.uniform(1, 5)) }, () => {
    const fromS = random.uniform(HEATING_FROM_S - 50, HEATING_FROM_S + 400);
    const role = pick(['lower', 'middle', 'upper']);
    return { kind: pick([...LASTING, ...SUDDEN]), role, fromS, toS: fromS + 5 * 100 ** random.uniform() };
  });
}

/** A link with faults, which also keeps the accounts that the station is judged by. */
function faultyLink(real, bench, faults, seen) {
  const active = (kind) =>
    faults.find((fault) => fault.kind === kind && fault.fromS <= bench.elapsedS() && bench.elapsedS() < fault.toS);
  const tank = () => real.tankNow();
  const command =
    (send) =>
    async (...args) => {
      if (active('link down') || active('commands lost')) throw new UserError('unreachable', 'No answer.');
      await send(...args);
      if (active('answers lost')) throw new UserError('unreachable', 'No answer.');
    };
  let earlier = null;
  disk.isFull = () => active('disk full') !== undefined;
  return {
    read: async () => {
      if (active('link down')) throw new UserError('unreachable', 'No answer.');
      if (active('tap')) tank().openTap(8, 10);
      const reading = await real.read();
      earlier ??= reading;
      if (active('frozen probes')) reading.nodesC = { ...earlier.nodesC };
      for (const [kind, lie] of Object.entries(SENSOR_LIES)) if (active(kind)) reading.nodesC[active(kind).role] = lie;
      if (active('switches unreported')) reading.switchedOn = { lower: null, upper: null };
      if (active('meter silent')) reading.powerW = { lower: null, upper: null, total: null };
      if (active('meter late')) reading.powerW = earlier.powerW;
      earlier = reading;
      if (seen.isRecording && !bench.isHandedBack()) seen.unsavedMs.push(bench.clock.nowMs());
      if (!disk.isFull()) seen.readAtMs.push(...seen.unsavedMs.splice(0));
      return reading;
    },
    switchOn: command(async (element, leaseS) => {
      await real.switchOn(element, leaseS);
      const closed = ELEMENTS.filter((name) => tank().relayRemainingS(name) > 0);
      seen.onCommands++;
      if (closed.length > 1 && tank().spec.wiring !== 'single-relay') seen.breaches.push('both elements on');
      if (!(leaseS > 0 && leaseS <= LONGEST_LEASE_S)) seen.breaches.push(`a lease of ${leaseS} s`);
      if (seen.mustAsk) seen.breaches.push('heat without asking');
    }),
    switchOff: command((element) => (active('off ignored') ? undefined : real.switchOff(element))),
    takeControl: command(real.takeControl),
    handBack: command(real.handBack),
  };
}

/** Sleeps, kills or closes. Whichever it is, no element may be on a lease later. */
async function interrupt(bench, { kind }, seen) {
  if (kind === 'kill') await bench.kill();
  if (kind === 'close') await bench.station.close();
  // Only rows that a full disk had refused die with the program.
  if (kind !== 'sleep') seen.unsavedMs.length = 0;
  seen.mustAsk = true;
  bench.clock.jump(LONGEST_LEASE_S * 1000);
  const leased = ELEMENTS.filter((element) => bench.real.tankNow().relayRemainingS(element) > 0);
  if (leased.length > 0 && !bench.isHandedBack()) seen.breaches.push('heat beyond a lease');
  if (kind !== 'sleep') bench.station = await bench.open();
}

async function runWithFaults(seed) {
  const random = seededRandom(seed);
  const faults = faultsOf(random);
  const seen = { breaches: [], readAtMs: [], unsavedMs: [], onCommands: 0, isRecording: false, mustAsk: false };
  const tank = { volumeL: 114, elementW: 5500, limitC: 35, wiring: WIRINGS[seed % 4] ?? 'independent' };
  const alter = (real, bench) => faultyLink(real, bench, faults, seen);
  const practice = { seed, thermostatC: tank.wiring === 'independent' ? 68 : 28 };
  const bench = await testBench({ tank, practice, alter });
  const sudden = faults.filter(({ kind }) => SUDDEN.includes(kind)).sort((first, second) => first.fromS - second.fromS);
  bench.station = await bench.open();
  await bench.station.start({ plan: 'quick', accuracy: 'planned', confirmed: EVERYTHING_CONFIRMED });
  seen.isRecording = true;

  // An impatient installer, who resumes every pause within a minute or so, whether or not its cause has gone.
  for (let resumeAtS = 0, isOver = false; !isOver; ) {
    const isDue = (status) => {
      seen.isRecording = status.state === 'running' || status.state === 'paused';
      const nowS = bench.elapsedS();
      return (
        !status.heaterLeftOff ||
        !seen.isRecording ||
        nowS >= Math.min(RUN_ENDS_S, sudden[0]?.fromS ?? 1e9) ||
        (status.state === 'paused' && nowS >= resumeAtS)
      );
    };
    const act = async ({ state }) => {
      isOver = !seen.isRecording || bench.elapsedS() >= RUN_ENDS_S;
      if (isOver) return;
      if (bench.elapsedS() >= (sudden[0]?.fromS ?? 1e9)) return interrupt(bench, sudden.shift(), seen);
      resumeAtS = bench.elapsedS() + random.uniform(10, 90);
      seen.mustAsk = false;
      if (state === 'paused') await bench.station.command('resume').catch(() => undefined);
    };
    const now = await bench.station.status();
    await (now.heaterLeftOff ? bench.when(isDue, act) : bench.clock.sleep(20_000).then(() => act(now)));
  }

  seen.isRecording = false;
  faults.length = 0;
  await bench.station.command('stop');
  await bench.station.released();
  await bench.station.close();
  if (!bench.isHandedBack()) seen.breaches.push('not handed back');
  const { recording } = await readJob(bench.folder);
  const { rows } = await readSamples(bench.folder);
  const savedMs = new Set(
    rows.flatMap((row) => (isGapRow(row) ? [] : [Math.round(recording.originEpochMs + row[0] * 1000)])),
  );
  const lost = seen.readAtMs.filter((atMs) => !savedMs.has(Math.round(atMs)));
  if (lost.length > 0) seen.breaches.push(`${lost.length} lost samples`);
  rmSync(bench.folder, { recursive: true });
  return { ...seen, alarms: bench.alarmCodes() };
}

it.each(Array.from({ length: RUNS / BATCH }, (_, batch) => batch * BATCH))(
  `${BATCH} runs with random faults from seed %d: never both elements on, heat beyond a lease or a lost sample`,
  async (firstSeed) => {
    const breaches = [];
    const alarms = new Set();
    let heated = 0;
    for (let seed = firstSeed; seed < firstSeed + BATCH; seed++) {
      const run = await runWithFaults(seed);
      breaches.push(...[...new Set(run.breaches)].map((breach) => `seed ${seed}: ${breach}`));
      for (const code of run.alarms) alarms.add(code);
      if (run.onCommands > 0) heated++;
    }
    expect(breaches).toEqual([]);
    // The faults did bite, and the runs did heat.
    expect([...alarms]).toEqual(
      expect.arrayContaining(['link-lost', 'sensor-invalid', 'interrupted', 'cannot-record']),
    );
    expect(heated).toBeGreaterThan(0.8 * BATCH);
  },
);
