import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';

/** For `launch`: a Linux desktop with no keyring. */
export const NO_KEYRING = { XDG_CURRENT_DESKTOP: '', DESKTOP_SESSION: '', DBUS_SESSION_BUS_ADDRESS: 'disabled:' };

const SESSION = `
  printf 'login password' | gnome-keyring-daemon --foreground --unlock --components=secrets >/dev/null &
  keyring=$!
  gdbus wait --session --timeout 60 org.freedesktop.secrets && echo "$DBUS_SESSION_BUS_ADDRESS"
  read -r _
  kill $keyring
  wait`;

/** Logs in: GNOME Keyring on a bus of its own, with its files under `userHome`. `env` lets an app find it. */
export async function startSecretService(userHome) {
  mkdirSync(userHome, { recursive: true });
  // A socket's path must be short.
  const runtime = mkdtempSync(join(tmpdir(), 'keyring-'));
  const places = { HOME: userHome, XDG_DATA_HOME: join(userHome, 'data'), XDG_RUNTIME_DIR: runtime };
  const session = spawn('dbus-run-session', ['--', 'sh', '-c', SESSION], {
    env: { PATH: process.env.PATH, ...places },
    stdio: ['pipe', 'pipe', 'ignore'],
  });
  const exited = once(session, 'exit');
  const [address] = await once(createInterface({ input: session.stdout }), 'line', {
    signal: AbortSignal.timeout(70_000),
  }).catch((error) => {
    session.stdin.end();
    throw error;
  });
  return {
    env: { ...places, DBUS_SESSION_BUS_ADDRESS: address, XDG_CURRENT_DESKTOP: 'GNOME' },
    stop: async () => {
      session.stdin.end();
      await exited;
      rmSync(runtime, { recursive: true, force: true });
    },
  };
}
