import { once } from 'node:events';
import type { AddressInfo } from 'node:net';
import { writePlayground } from '../../playground/server/files.js';
import { LOOPBACK, servePlayground } from '../../playground/server/serve.js';
import { printable } from '../../text/printable.js';
import { usageError } from '../../text/usage-error.js';
import type { Outcome } from '../outcome.js';
import type { Terminal } from '../terminal.js';

export interface PlaygroundOptions {
  readonly port?: number;
  readonly out?: string;
}

const LAST_PORT = 65_535;

export async function playground({ port, out }: PlaygroundOptions, terminal: Terminal): Promise<Outcome> {
  const finished = { status: 'finished', diagnostics: [] } as const;
  if (out !== undefined) {
    writePlayground(out);
    return {
      ...finished,
      remarks: [`wrote the playground to ${printable(out)}; any static host can serve it`],
    };
  }
  if (port !== undefined && port > LAST_PORT) throw usageError(`a port is at most ${LAST_PORT}`);
  const server = await servePlayground(port);
  terminal.write(`http://${LOOPBACK}:${(server.address() as AddressInfo).port}/\n`);
  terminal.tell('Open that address in a browser. Ctrl-C stops the server.');
  await once(process, 'SIGINT');
  server.close().closeAllConnections();
  return finished;
}
