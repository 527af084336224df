import { once } from 'node:events';
import { mkdirSync, writeFileSync } from 'node:fs';
import { request } from 'node:http';
import { text } from 'node:stream/consumers';
import { expect, onTestFinished, test } from 'vitest';
import { loadAssets } from '../../../src-main/hosts/assets.ts';
import { serve } from '../../../src-main/hosts/browser/server.ts';
import { decode } from '../../../src-shared/wire.ts';
import { scratch } from '../../support/platform/scratch.ts';
import { startService, writeCase } from '../../support/platform/service.ts';

async function startHost() {
  const inFolder = scratch();
  mkdirSync(inFolder('page', 'assets'), { recursive: true });
  writeFileSync(inFolder('page', 'index.html'), '<p>page');
  writeFileSync(inFolder('page', 'assets', 'a.js'), '1');
  const { service } = await startService(inFolder, { file: writeCase(inFolder) });
  const host = await serve(service, loadAssets(inFolder('page')), 0);
  onTestFinished(() => host.close());
  const { hostname, port, hash } = new URL(host.url);
  const token = hash.replace('#token=', '');
  async function ask(path, headers = {}, body?) {
    const sent = request({ hostname, port, path, headers, agent: false, method: body ? 'POST' : 'GET' });
    return (await once(sent.end(body), 'response'))[0];
  }
  const call = (headers, body = '{"method":"newProject"}') =>
    ask('/api', { 'x-gridwright-token': token, ...headers }, body);
  return { inFolder, service, hostname, port, token, ask, call };
}

test('the page comes from loopback, with a policy that allows nothing remote and no inline script', async () => {
  const { hostname, ask } = await startHost();
  expect(hostname).toBe('127.0.0.1');
  const page = await ask('/');
  expect(await text(page)).toBe('<p>page');
  const policy = page.headers['content-security-policy'];
  expect(policy.split('; ')).toEqual(
    expect.arrayContaining(["default-src 'none'", "script-src 'self'", "frame-ancestors 'none'"]),
  );
  expect(policy).not.toMatch(/\*|http|unsafe-eval/);
  expect((await ask('/assets/a.js')).headers['content-type']).toMatch(/^text\/javascript/);
});

test('calls and events carry infinities', async () => {
  const { service, token, port, ask, call } = await startHost();
  const reply = await call({ origin: `http://127.0.0.1:${port}` }, '{"method":"session"}');
  expect(decode(await text(reply)).value.network.buses).toHaveLength(2);
  const events = await ask(`/events?token=${token}`);
  const event = {
    type: 'progress',
    study: 'design',
    progress: { message: 'two\n\nlines', bound: -Infinity },
  };
  service.emit('event', event);
  let received = '';
  for await (const chunk of events) if (/data: .*\n\n/.test((received += chunk))) break;
  expect(decode(/data: (.*)/.exec(received)[1])).toEqual(event);
});

test('a wrong token, Host or Origin is refused before the call is made', async () => {
  const { service, token, port, ask, call } = await startHost();
  const wrongTokens = ['', token.slice(1), (await startHost()).token];
  const refused = await Promise.all([
    ask('/api', {}, '{"method":"newProject"}'),
    ...wrongTokens.flatMap((wrong) => [call({ 'x-gridwright-token': wrong }), ask(`/events?token=${wrong}`)]),
    ...[`other.invalid:${port}`, `127.0.0.1.other.invalid:${port}`, '127.0.0.1'].flatMap((host) => [
      call({ host }),
      ask('/', { host }),
    ]),
    ...['http://other.invalid', 'null', 'http://127.0.0.1'].map((origin) => call({ origin })),
  ]);
  expect(refused.map(({ statusCode }) => statusCode)).toEqual(refused.map(() => 403));
  expect((await service.api.session()).network.buses).toHaveLength(2);
});

test('no path leads outside the assets', async () => {
  const { inFolder, ask } = await startHost();
  for (const path of [
    '/../two.m',
    '/%2e%2e/two.m',
    '/assets/..%2f..%2ftwo.m',
    '/..\\two.m',
    `/${inFolder('two.m')}`,
    '/%',
  ])
    expect((await ask(path)).statusCode, path).toBe(404);
});

test('an oversized call is refused unread, and a port in use is explained', async () => {
  const { service, port, call } = await startHost();
  expect((await call({ 'content-length': 2 ** 30 })).statusCode).toBe(413);
  await expect(serve(service, new Map(), Number(port))).rejects.toThrow(`Port ${port} is in use`);
});
