import { once } from 'node:events';
import { connect, type Socket } from 'node:net';
import ModbusClient from 'modbus-serial';
import { messageOf, UserError } from '../../../shared/errors.ts';
import { linkAddress, type ModbusLink } from '../../../shared/heater/link.ts';
import { oneAtATime } from '../../system/one-at-a-time.ts';
import { objectFrom } from '../json-values.ts';
import { quoteDevice, unreachable, within } from '../link-errors.ts';

const DEFAULT_PORT = 502;
const GATEWAY_EXCEPTIONS = [10, 11];

export type Table = 'holding' | 'input' | 'coil' | 'discrete';

/** The device answered, with an exception such as "no such address". */
export class ModbusRefusal extends UserError {
  constructor(message: string) {
    super('unreachable', message);
  }
}

interface Line {
  client: ModbusClient;
  socket?: Socket;
}

/** One request at a time. After any failure the line is opened anew, so a late reply cannot pass for the next one. */
export class ModbusConnection {
  readonly what: string;
  private readonly inTurn = oneAtATime();
  private line?: Line;
  private closed = false;

  constructor(
    private readonly link: ModbusLink,
    private readonly timeoutMs: number,
  ) {
    this.what = `Modbus unit ${link.unitId} at ${linkAddress(link)}`;
  }

  /** Coils and discrete inputs read as 0 and 1. */
  read(table: Table, address: number, count: number, timeoutMs?: number): Promise<number[]> {
    const work = async (client: ModbusClient): Promise<number[]> => {
      const method = (
        {
          holding: 'readHoldingRegisters',
          input: 'readInputRegisters',
          coil: 'readCoils',
          discrete: 'readDiscreteInputs',
        } as const
      )[table];
      return (await client[method](address, count)).data.slice(0, count).map(Number);
    };
    return this.request(`Reading ${table} ${address}`, work, timeoutMs);
  }

  /** Function 16, which my-PV insists on; function 6 for a device that lacks it. */
  async write(address: number, words: number[]): Promise<void> {
    await this.request(`Writing holding ${address}`, (client) =>
      client.writeRegisters(address, words).catch((error: unknown) => {
        if (words.length > 1 || objectFrom(error).modbusCode !== 1) throw error;
        return client.writeRegister(address, words[0]);
      }),
    );
  }

  async writeCoil(address: number, on: boolean): Promise<void> {
    await this.request(`Writing coil ${address}`, (client) => client.writeCoil(address, on));
  }

  close(): Promise<void> {
    return this.inTurn(() => {
      this.closed = true;
      return this.hangUp();
    });
  }

  private request<Result>(
    action: string,
    work: (client: ModbusClient) => Promise<Result>,
    timeoutMs = this.timeoutMs,
  ): Promise<Result> {
    return this.inTurn(async () => {
      try {
        return await within(timeoutMs, this.what, this.untilDropped(work(await this.openClient())));
      } catch (error) {
        const { modbusCode } = objectFrom(error);
        if (typeof modbusCode === 'number' && !GATEWAY_EXCEPTIONS.includes(modbusCode)) {
          const reason = quoteDevice(messageOf(error));
          throw new ModbusRefusal(`${action} was refused by ${this.what} (${reason}). Check the register map.`);
        }
        await this.hangUp();
        throw unreachable(this.what, error);
      }
    });
  }

  /** modbus-serial leaves a request waiting when its socket closes. */
  private untilDropped<Result>(answer: Promise<Result>): Promise<Result> {
    const socket = this.line?.socket;
    return new Promise((resolve, reject) => {
      const dropped = (): void => reject(new Error('it dropped the connection'));
      socket?.once('close', dropped);
      answer.then(resolve, reject).finally(() => socket?.off('close', dropped));
    });
  }

  private async openClient(): Promise<ModbusClient> {
    if (this.closed) throw new Error('the link is closed');
    if (this.line?.client.isOpen) return this.line.client;
    await this.hangUp();
    const { link } = this;
    const client = new ModbusClient();
    client.on('error', () => undefined);
    client.setID(link.unitId);
    if (link.kind === 'modbus-rtu') {
      this.line = { client };
      const { path, baudRate, parity, stopBits } = link;
      await client.connectRTUBuffered(path, { baudRate, parity, stopBits }).catch((error: unknown) => {
        const remedy =
          'Check the adapter and its name, that no other program has it open, and on Linux the dialout group.';
        throw new UserError(
          'unreachable',
          `Cannot open the serial port ${path}: ${quoteDevice(messageOf(error))}. ${remedy}`,
        );
      });
      return client;
    }
    const { hostname, port } = new URL(link.url);
    const socket = connect({
      host: hostname.replace(/^\[|\]$/g, ''),
      port: Number(port || DEFAULT_PORT),
      noDelay: true,
    });
    this.line = { client, socket };
    await within(this.timeoutMs, this.what, once(socket, 'connect'));
    await client.linkTCP(socket, { port: socket.remotePort ?? DEFAULT_PORT });
    return client;
  }

  private async hangUp(): Promise<void> {
    const { line } = this;
    this.line = undefined;
    if (line?.socket) line.socket.destroy();
    else if (line?.client.isOpen) await new Promise((resolve) => line.client.close(resolve));
  }
}
