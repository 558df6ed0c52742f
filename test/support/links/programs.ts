import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { userInfo } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import mqtt from 'mqtt';
import { scratchFolder } from '../paths.ts';
import { freePort } from './basics.ts';

// Debian keeps mosquitto in sbin, which an ordinary user's path lacks.
const env = { ...process.env, PATH: `${process.env.PATH}:/usr/sbin` };

export const run = async (program, args, options = {}) =>
  (await promisify(execFile)(program, args, { env, ...options })).stdout;

/** Starts a program and waits until its output matches `ready`. */
export async function startProgram(program, args, ready) {
  const child = spawn(program, args, { env, stdio: ['ignore', 'pipe', 'pipe'] });
  let output = '';
  const ended = once(child, 'close');
  await new Promise((resolve, reject) => {
    for (const stream of [child.stdout, child.stderr]) {
      stream.on('data', (text) => {
        output += text;
        if (ready.test(output)) resolve();
      });
    }
    ended.then(() => reject(new Error(`${program} ended:\n${output}`)), reject);
  });
  return {
    async close() {
      child.kill('SIGKILL');
      await ended;
    },
  };
}

async function selfSignedCertificate(folder) {
  const subject = ['-subj', '/CN=127.0.0.1', '-addext', 'subjectAltName=IP:127.0.0.1'];
  const key = ['-newkey', 'ec', '-pkeyopt', 'ec_paramgen_curve:prime256v1', '-nodes', '-keyout', 'key.pem'];
  await run('openssl', ['req', '-x509', ...key, ...subject, '-days', '2', '-out', 'cert.pem'], { cwd: folder });
  return [`certfile ${join(folder, 'cert.pem')}`, `keyfile ${join(folder, 'key.pem')}`];
}

export async function startMosquitto({ port = undefined, tls = false, user = undefined } = {}) {
  const folder = scratchFolder();
  const listenOn = port ?? (await freePort());
  const lines = [`user ${userInfo().username}`, `listener ${listenOn} 127.0.0.1`, `allow_anonymous ${!user}`];
  if (tls) lines.push(...(await selfSignedCertificate(folder)));
  if (user) {
    await run('mosquitto_passwd', ['-c', '-b', join(folder, 'passwords'), user.name, user.password]);
    lines.push(`password_file ${join(folder, 'passwords')}`);
  }
  writeFileSync(join(folder, 'mosquitto.conf'), `${lines.join('\n')}\n`);
  const { close } = await startProgram('mosquitto', ['-c', join(folder, 'mosquitto.conf')], /running/);
  return {
    port: listenOn,
    url: `${tls ? 'mqtts' : 'mqtt'}://127.0.0.1:${listenOn}`,
    caFile: join(folder, 'cert.pem'),
    close,
  };
}

/** Another client of a broker, which plays a device or looks on. */
export async function mqttPeer(url, topics = [], onMessage = () => undefined) {
  const client = await mqtt.connectAsync(url, { protocolVersion: 5 });
  const heard = [];
  client.on('error', () => undefined);
  client.on('message', (topic, payload, { retain }) => {
    heard.push({ topic, text: String(payload), retain });
    onMessage(topic, String(payload));
  });
  // "Retain as published" shows whether a live message was sent to be retained.
  if (topics.length > 0) await client.subscribeAsync(topics, { qos: 0, rap: true });
  const say = (topic, text, retain = false) =>
    client.publishAsync(topic, typeof text === 'string' ? text : JSON.stringify(text), { qos: 1, retain });
  return { heard, say, close: () => client.endAsync(true) };
}
