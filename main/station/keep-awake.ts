import { spawn } from 'node:child_process';

/** ES_CONTINUOUS | ES_SYSTEM_REQUIRED, held until standard input closes. */
const WINDOWS_SCRIPT = [
  `$power = Add-Type -Name Power -PassThru -MemberDefinition '[DllImport("kernel32.dll")] public static extern uint SetThreadExecutionState(uint flags);'`,
  '$power::SetThreadExecutionState(2147483649)',
  '[Console]::In.ReadToEnd()',
].join('; ');

/** Each holds the computer awake while it reads its standard input, so it ends with this program, however that ends. */
const INHIBITORS: Partial<Record<NodeJS.Platform, string[]>> = {
  linux: ['systemd-inhibit', '--what=sleep:idle', '--who=TankFit', '--why=A water heater is being tested', 'cat'],
  darwin: ['caffeinate', '-i', 'cat'],
  win32: ['powershell', '-NoProfile', '-EncodedCommand', Buffer.from(WINDOWS_SCRIPT, 'utf16le').toString('base64')],
};

/** For the command line; the app asks Electron. Returns the function that lets the computer sleep again. */
export function keepAwake(onFailure: () => void): () => void {
  const [program, ...args] = INHIBITORS[process.platform] ?? [];
  if (!program) {
    onFailure();
    return () => undefined;
  }
  const child = spawn(program, args, { stdio: ['pipe', 'ignore', 'ignore'], windowsHide: true });
  child.on('error', () => undefined).on('close', onFailure);
  child.stdin.on('error', () => undefined);
  child.unref();
  return () => {
    child.off('close', onFailure);
    child.stdin.end();
  };
}
