import { cpSync } from 'node:fs';
import { setImmediate as yieldToIo } from 'node:timers/promises';
import { ControllerClient } from '../../main/controller/client/client.ts';
import { Controller } from '../../main/controller/controller.ts';
import { handlersFor } from '../../main/controller/handlers.ts';
import { serveApi } from '../../main/controller/http/server.ts';
import { openAccess } from '../../main/controller/http/token.ts';
import { createPracticeHeater } from '../../main/heaters/practice-heater.ts';
import { UserError } from '../../shared/errors.ts';
import { PRACTICE_TANK_SPEC } from '../../shared/heater/practice-tank.ts';
import { scratchFolder } from './paths.ts';

export const TOKEN = 'a-token-for-the-tests';

const CALLS = ['read', 'snapshot', 'takeControl', 'switchOn', 'switchOff', 'handBack'];

/** A controller beside a practice tank whose lower element was found on. Time stands still outside `runFor`. */
export class ControllerRig {
  /** The tank's own time. The controller's clock is `clockErrorMs` off it. */
  nowMs;
  clockErrorMs = 0;
  linkUp = true;
  events = [];
  /** Sees every call that reaches the heater, after it has acted. */
  onCall = (_name, _args) => undefined;
  alterReading = (reading) => reading;

  #untilMs = 0;
  #wake = () => undefined;
  #onParked = () => undefined;
  #power = { on: true };

  constructor({
    tank = {},
    practice = {},
    info = {},
    startMs = Date.UTC(2026, 0, 5),
    dataFolder = scratchFolder(),
  } = {}) {
    this.nowMs = startMs;
    this.dataFolder = dataFolder;
    this.tank = { ...PRACTICE_TANK_SPEC, ...tank };
    this.real = createPracticeHeater({ nowMs: () => this.nowMs }, { tank: this.tank, ...practice });
    this.real.tankNow().setRelay('lower', Number.POSITIVE_INFINITY);
    this.info = { ...this.real.info, ...info };
  }

  get plant() {
    return this.real.tankNow();
  }

  get heatW() {
    return this.plant.powerW('lower') + this.plant.powerW('upper');
  }

  get isHandedBack() {
    return this.plant.relayRemainingS('lower') === Number.POSITIVE_INFINITY;
  }

  async start(options = {}) {
    const power = { on: true };
    this.#power = power;
    const call =
      (name) =>
      async (...args) => {
        if (!power.on || !this.linkUp) throw new UserError('unreachable', 'The link is down.');
        const result = await this.real[name](...args);
        this.onCall(name, args);
        return name === 'read' ? this.alterReading(result) : result;
      };
    const noteLeases = (theyHold) => {
      this.info.switching = theyHold ? 'leased' : 'unleased';
    };
    this.controller = await Controller.open({
      dataFolder: this.dataFolder,
      tank: this.tank,
      heater: { info: this.info, noteLeases, ...Object.fromEntries(CALLS.map((name) => [name, call(name)])) },
      clock: {
        speed: 1,
        nowMs: () => this.nowMs + this.clockErrorMs,
        sleep: (ms, signal) => this.#sleep(ms, signal, power),
      },
      onEvent: (event) => power.on && this.events.push(event),
      ...options,
    });
    await this.controller.start();
    return this;
  }

  /** Serves the API on loopback, and gives a client for it. */
  async serve(options = {}) {
    const access = await openAccess({ givenToken: TOKEN, beyondLoopback: false });
    this.server = await serveApi(handlersFor(this.controller), {
      host: '127.0.0.1',
      port: 0,
      access,
      household: this.controller.householdToken,
      ...options,
    });
    return new ControllerClient({ url: this.server.url, token: TOKEN, fingerprint: options.certificate?.fingerprint });
  }

  runFor(durationS) {
    this.#untilMs = this.nowMs + durationS * 1000;
    return new Promise((resolve) => {
      this.#onParked = resolve;
      this.#wake();
    });
  }

  async stop() {
    await this.server?.close();
    this.server = undefined;
    await this.controller.stop();
  }

  /** The next start finds the disk as it is at this instant, and nothing more reaches the heater. */
  async cutPower(outageS) {
    const survivor = scratchFolder();
    cpSync(this.dataFolder, survivor, { recursive: true, filter: (path) => !/\.(lock|tmp)$/.test(path) });
    this.#power.on = false;
    await this.stop().catch(() => undefined);
    this.dataFolder = survivor;
    this.nowMs += outageS * 1000;
  }

  async #sleep(durationMs, signal, power) {
    if (signal && !signal.aborted && this.nowMs >= this.#untilMs) {
      await new Promise((resolve) => {
        this.#wake = () => {
          signal.removeEventListener('abort', this.#wake);
          resolve();
        };
        signal.addEventListener('abort', this.#wake);
        this.#onParked();
      });
    }
    if (signal?.aborted || !power.on) return;
    this.nowMs += durationMs;
    if (this.nowMs % 120_000 < durationMs) await yieldToIo();
  }
}
