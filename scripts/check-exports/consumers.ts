import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const LONGEST_RUN_MS = 900_000;

/** The other programs, run in one scratch folder. */
export class Consumers {
  constructor(private readonly folder: string) {}

  write(name: string, text: string): void {
    writeFileSync(join(this.folder, name), text);
  }

  run(program: string, ...args: string[]): string {
    const { error, status, stdout, stderr } = spawnSync(program, args, {
      cwd: this.folder,
      encoding: 'utf8',
      timeout: LONGEST_RUN_MS,
    });
    if (error) throw new Error(`Cannot run ${program}: ${error.message}. Check that it is installed and on the PATH.`);
    if (status !== 0) throw new Error(`${program} failed:\n${stdout}${stderr}`);
    return stdout;
  }

  /** The value of `x` after the statements, which follow the script `tank.m`. */
  inOctave(statements: string): number[] {
    const program = `tank; ${statements}; printf('%.15g\\n', x);`;
    return this.run('octave-cli', '--norc', '--eval', program).trim().split('\n').map(Number);
  }

  /** The variables' last values. `model` is in `Tank.mo` or `source`, and runs for its own experiment's time. */
  inOpenModelica(model: string, variables: string[], source = ''): number[] {
    const simulate = `simulate(${model}, tolerance=1e-10, outputFormat="csv", fileNamePrefix="run");`;
    this.omc([`loadString(${JSON.stringify(source)});`, simulate], /simulation finished successfully/);
    return this.lastRow('run_res.csv', variables);
  }

  /** The same for the model's FMU, with no input given. */
  inFmpy(model: string, variables: string[], stopS: number, outputEveryS: number): number[] {
    this.omc([`buildModelFMU(${model}, version="2.0", fmuType="me", fileNamePrefix="tank");`], /tank\.fmu/);
    const time = ['--stop-time', String(stopS), '--output-interval', String(outputEveryS)];
    const output = ['--output-file', 'fmu.csv', '--output-variables', ...variables];
    this.run('fmpy', 'simulate', 'tank.fmu', '--relative-tolerance', '1e-10', ...time, ...output);
    return this.lastRow('fmu.csv', variables);
  }

  private omc(statements: string[], success: RegExp): void {
    this.write('check.mos', ['loadFile("Tank.mo");', ...statements, 'getErrorString();'].join('\n'));
    const said = this.run('omc', 'check.mos');
    if (!success.test(said)) throw new Error(`omc failed:\n${said}`);
  }

  private lastRow(name: string, variables: string[]): number[] {
    const lines = readFileSync(join(this.folder, name), 'utf8').trim().split(/\r?\n/);
    const header: string[] = JSON.parse(`[${lines[0]}]`);
    const last = lines[lines.length - 1].split(',');
    return variables.map((variable) => Number(last[header.indexOf(variable)]));
  }
}

const TOLERANCE_K = 1e-5;

export function compare(title: string, theirsC: number[], oursC: number[]): void {
  const errorK = Math.max(...oursC.map((valueC, index) => Math.abs(valueC - theirsC[index])));
  const agrees = errorK < TOLERANCE_K;
  console.log(`${agrees ? 'ok  ' : 'FAIL'} ${title}: ${errorK.toExponential(1)} K`);
  if (!agrees) process.exitCode = 1;
}
