import type { Api, AppEvent, Bridge, Call, Reply } from '../../src-shared/api.ts';
import { decode, encode } from '../../src-shared/wire.ts';

/** Present under Electron, and absent in a browser. */
export const bridge = (window as { gridwright?: Bridge }).gridwright;

const token = new URLSearchParams(location.hash.slice(1)).get('token') ?? '';

async function post(body: string): Promise<string> {
  const headers = { 'x-gridwright-token': token, 'content-type': 'application/json' };
  const response = await fetch('/api', { method: 'POST', headers, body }).catch(() => {
    throw new Error('Gridwright is no longer running. Start it again, and open the address that it prints.');
  });
  if (response.status === 401 || response.status === 403)
    throw new Error(
      'This address is not valid. Open the whole address that Gridwright printed when it started.',
    );
  if (!response.ok) throw new Error(`Gridwright refused the request: ${await response.text()}`);
  return response.text();
}

async function send(call: Call): Promise<unknown> {
  const text = encode(call);
  const reply = decode(await (bridge ? bridge.call(text) : post(text))) as Reply;
  if ('error' in reply) throw new Error(reply.error);
  return reply.value;
}

export const api = new Proxy({} as Api, {
  get: (_target, method) => (request?: unknown) => send({ method: method as keyof Api, request }),
});

export function onEvent(listener: (event: AppEvent) => void): void {
  const receive = (text: string): void => listener(decode(text) as AppEvent);
  if (bridge) bridge.onEvent(receive);
  else
    new EventSource(`/events?token=${encodeURIComponent(token)}`).onmessage = ({ data }) =>
      receive(data as string);
}
