import { once } from 'node:events';
import { createServer, type Server } from 'node:http';
import { causeOf, errorCode } from '../../io/files.js';
import { usageError } from '../../text/usage-error.js';
import { playgroundFiles } from './files.js';

export const LOOPBACK = '127.0.0.1';

/** A browser keeps drafts by port, so the same ones are tried each time. */
const USUAL_PORTS = Array.from({ length: 20 }, (_, index) => 8397 + index);

/** A request is looked up among files that are already in memory, so no path ever reaches the disk. */
function playgroundServer(): Server {
  const files = playgroundFiles();
  return createServer(({ method, url = '/' }, response) => {
    const file = files.get(url.replace(/\?.*/s, '').slice(1) || 'index.html');
    const headers = { 'X-Content-Type-Options': 'nosniff', 'Cache-Control': 'no-cache' };
    const refuse = (status: number, text: string) =>
      response.writeHead(status, { ...headers, 'Content-Type': 'text/plain', Allow: 'GET, HEAD' }).end(text);
    if (method !== 'GET' && method !== 'HEAD') refuse(405, 'The playground only gives out files.\n');
    else if (!file) refuse(404, 'The playground has no such file.\n');
    else response.writeHead(200, { ...headers, 'Content-Type': file.type }).end(file.bytes);
  });
}

/** Without a port it takes the first usual one that is free. */
export async function servePlayground(port?: number): Promise<Server> {
  const server = playgroundServer();
  for (const each of port === undefined ? USUAL_PORTS : [port]) {
    try {
      await once(server.listen(each, LOOPBACK), 'listening');
      return server;
    } catch (error) {
      if (errorCode(error) !== 'EADDRINUSE')
        throw usageError(`cannot listen on port ${each}: ${causeOf(error)}`);
    }
  }
  throw usageError(
    `port ${port ?? USUAL_PORTS[0]} is in use`,
    'give another with `--port`; 0 takes any free one',
  );
}
