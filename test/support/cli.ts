import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { fileURLToPath } from 'node:url';

export const CLI_PATH = fileURLToPath(new URL('../../dist/cli/tankfit.js', import.meta.url));

/** Starts the built command. The caller ends a long-running one with `stop`. */
export function startCli(args, { env = {}, cwd = undefined, cliPath = CLI_PATH } = {}) {
  const child = spawn(process.execPath, [cliPath, ...args], {
    cwd,
    env: { ...process.env, ...env },
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  const output = { stdout: '', stderr: '' };
  for (const stream of ['stdout', 'stderr']) {
    child[stream].setEncoding('utf8').on('data', (text) => {
      output[stream] += text;
    });
  }
  const ended = once(child, 'close').then(([code]) => ({ code, ...output, json: () => JSON.parse(output.stdout) }));
  const waitFor = (pattern) =>
    new Promise((resolve, reject) => {
      const look = () => {
        const match = pattern.exec(`${output.stdout}\n${output.stderr}`);
        if (match) resolve(match);
      };
      child.stdout.on('data', look);
      child.stderr.on('data', look);
      ended.then(() => reject(new Error(`Ended without ${pattern}:\n${output.stdout}${output.stderr}`)));
      look();
    });
  const stop = (signal = 'SIGTERM') => {
    child.kill(signal);
    return ended;
  };
  return { child, output, ended, waitFor, stop };
}

/** Runs the built command to its end: `{ code, stdout, stderr, json() }`. */
export const runCli = (args, options) => startCli(args, options).ended;
