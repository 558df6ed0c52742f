import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { type UtilityProcess, utilityProcess } from 'electron';
import { UserError } from '../../../shared/errors.ts';
import type { TankSpec } from '../../../shared/tank/tank-spec.ts';
import { ControllerClient } from '../../controller/client/client.ts';
import { makeToken, TOKEN_VARIABLE } from '../../controller/http/token.ts';
import { PRACTICE_PROFILE } from '../../heaters/profile-file.ts';
import { makeFolder } from '../../jobs/job-store.ts';
import { writeJsonFile } from '../../system/files.ts';
import { oneAtATime } from '../../system/one-at-a-time.ts';
import { CLI_BUNDLE_PATH } from '../paths.ts';
import { beforeQuit } from '../quitting.ts';

const DATA_FOLDER = 'practice-controller';
const STARTING_SPEED = 60;
const OUTPUT_KEPT = 2000;

interface Running {
  folder: string;
  tank: TankSpec;
  client: ControllerClient;
  child: UtilityProcess;
  exited: Promise<void>;
}

let running: Running | null = null;
const inTurn = oneAtATime();

/** Reads the child's output for as long as it lives, since a full pipe would stall it. */
function listeningUrl(child: UtilityProcess, exited: Promise<void>): Promise<string> {
  let output = '';
  return new Promise((resolve, reject) => {
    const take = (chunk: Buffer): void => {
      output = (output + chunk.toString()).slice(-OUTPUT_KEPT);
      const url = /listening on (\S+)\n/.exec(output)?.[1];
      if (url) resolve(url);
      // A utility process stays alive after its script has ended.
      else if (/^tankfit: .*\n/m.test(output)) child.kill();
    };
    child.stdout?.on('data', take);
    child.stderr?.on('data', take);
    void exited.then(() => reject(new UserError('unreachable', `The practice controller did not start. ${output}`)));
  });
}

async function start(folder: string, tank: TankSpec): Promise<Running> {
  const dataFolder = join(folder, DATA_FOLDER);
  const profilePath = join(dataFolder, 'profile.json');
  await makeFolder(dataFolder);
  await writeJsonFile(profilePath, { ...PRACTICE_PROFILE, tank });
  const token = makeToken();
  const child = utilityProcess.fork(
    CLI_BUNDLE_PATH,
    ['controller', '--heater', profilePath, '--data', dataFolder, '--port', '0', '--speed', String(STARTING_SPEED)],
    { env: { ...process.env, [TOKEN_VARIABLE]: token }, stdio: 'pipe', serviceName: 'TankFit practice controller' },
  );
  const exited = new Promise<void>((resolve) => child.once('exit', () => resolve())).then(() => {
    if (running?.child === child) running = null;
  });
  return {
    folder,
    tank,
    child,
    exited,
    client: new ControllerClient({ url: await listeningUrl(child, exited), token }),
  };
}

async function stop(): Promise<void> {
  running?.child.kill();
  await running?.exited;
}

beforeQuit({ finish: () => inTurn(stop) });

export const stopPracticeControllerOf = (folder: string): Promise<void> =>
  inTurn(async () => (running?.folder === folder ? stop() : undefined));

/**
 * The practice tank's controller: the real `tankfit controller`, in a process of its own on loopback, with its data in
 * the job. One runs at a time. It starts when first asked for, and again if it has died.
 */
export function practiceController(folder: string, tank: TankSpec): Promise<ControllerClient> {
  return inTurn(async () => {
    if (running?.folder !== folder || !isDeepStrictEqual(running.tank, tank)) {
      await stop();
      running = await start(folder, tank);
    }
    return running.client;
  });
}
