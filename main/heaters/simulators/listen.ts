import { once } from 'node:events';
import type { AddressInfo, Server, Socket } from 'node:net';
import { messageOf, UserError } from '../../../shared/errors.ts';
import { errorCode } from '../../system/files.ts';

export const LOOPBACK = '127.0.0.1';

export class PortTakenError extends UserError {}

export interface Listener {
  port: number;
  close(): Promise<void>;
}

/** Port 0 takes any free one. Closing also drops the clients, as a power cut would. */
export async function listenOnLoopback(server: Server, port: number): Promise<Listener> {
  const sockets = new Set<Socket>();
  server.on('connection', (socket) => {
    sockets.add(socket.setNoDelay());
    socket.on('error', () => undefined).on('close', () => sockets.delete(socket));
  });
  try {
    await once(server.listen(port, LOOPBACK), 'listening');
  } catch (error) {
    const remedy = 'Choose another with --port, or --port 0 for any that is free.';
    if (errorCode(error) === 'EADDRINUSE') throw new PortTakenError('input', `Port ${port} is in use. ${remedy}`);
    throw new UserError('input', `Cannot listen on port ${port}: ${messageOf(error)}. ${remedy}`);
  }
  return {
    port: (server.address() as AddressInfo).port,
    close: () =>
      new Promise((resolve) => {
        server.close(() => resolve());
        for (const socket of sockets) socket.destroy();
      }),
  };
}
