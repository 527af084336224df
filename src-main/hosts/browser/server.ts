import { randomBytes, timingSafeEqual } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import type { IncomingMessage, ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { text } from 'node:stream/consumers';
import type { AppEvent } from '../../../src-shared/api.ts';
import { InputError } from '../../../src-shared/errors.ts';
import { encode } from '../../../src-shared/wire.ts';
import { answer, MOST_CALL_BYTES } from '../../service/calls.ts';
import type { Service } from '../../service/service.ts';
import { errorCode } from '../../store/failures.ts';
import { SECURITY_HEADERS } from '../assets.ts';
import type { Asset } from '../assets.ts';

const LOOPBACK = '127.0.0.1';

export interface BrowserHost {
  /** The token is in the fragment, which browsers neither send nor log. */
  url: string;
  close(): void;
}

function send(
  response: ServerResponse,
  status: number,
  body: string | Uint8Array,
  type = 'text/plain',
): void {
  response.writeHead(status, { ...SECURITY_HEADERS, 'content-type': type }).end(body);
}

function sameToken(given: unknown, token: string): boolean {
  const [a, b] = [Buffer.from(typeof given === 'string' ? given : ''), Buffer.from(token)];
  return a.length === b.length && timingSafeEqual(a, b);
}

/** Host stops DNS rebinding, and Origin stops other pages in the same browser. */
function isOurOwn({ headers: { host, origin }, socket }: IncomingMessage): boolean {
  const ours = [LOOPBACK, 'localhost'].map((name) => new URL(`http://${name}:${socket.localPort}`).host);
  return ours.includes(host ?? '') && (origin === undefined || origin === `http://${host}`);
}

function streamEvents(service: Service, response: ServerResponse): void {
  response.writeHead(200, { ...SECURITY_HEADERS, 'content-type': 'text/event-stream' }).write(':\n\n');
  const forward = (event: AppEvent): void => void response.write(`data: ${encode(event)}\n\n`);
  service.on('event', forward);
  response.on('close', () => service.off('event', forward));
}

/** Serves the page and the service on the loopback address. Port 0 takes any free one. */
export async function serve(
  service: Service,
  assets: Map<string, Asset>,
  port: number,
): Promise<BrowserHost> {
  const token = randomBytes(24).toString('base64url');

  async function route(request: IncomingMessage, response: ServerResponse): Promise<void> {
    if (!isOurOwn(request)) return send(response, 403, 'Wrong Host or Origin.');
    const [path, query] = (request.url ?? '').split('?');
    if (request.method === 'POST' && path === '/api') {
      if (!sameToken(request.headers['x-gridwright-token'], token))
        return send(response, 403, 'Wrong token.');
      if (!(Number(request.headers['content-length']) <= MOST_CALL_BYTES))
        return send(response, 413, 'The call is too large, or does not state its length.');
      return send(response, 200, await answer(service.api, await text(request)), 'application/json');
    }
    if (request.method !== 'GET') return send(response, 405, 'Wrong method.');
    if (path === '/events') {
      const allowed = sameToken(new URLSearchParams(query).get('token'), token);
      return allowed ? streamEvents(service, response) : send(response, 403, 'Wrong token.');
    }
    const asset = assets.get(path);
    return asset ? send(response, 200, asset.body, asset.type) : send(response, 404, 'Not found.');
  }

  // Routing fails only where the browser hangs up in the middle of a call.
  const server = createServer(
    (request, response) => void route(request, response).catch(() => response.destroy()),
  );
  try {
    await once(server.listen(port, LOOPBACK), 'listening');
  } catch (error) {
    const cause = errorCode(error) === 'EADDRINUSE' ? 'is in use' : 'cannot be used';
    throw new InputError(`Port ${port} ${cause}. Choose another with --port.`);
  }
  return {
    url: `http://${LOOPBACK}:${(server.address() as AddressInfo).port}/#token=${token}`,
    close: () => server.close().closeAllConnections(),
  };
}
