// Asks the server at the given URL for its page, the page's script and a flow.
import assert from 'node:assert/strict';

const url = new URL(process.argv[2]);
const page = await (await fetch(url)).text();
const script = await fetch(new URL(/<script[^>]* src="([^"]+)"/.exec(page)[1], url));
assert.match(await script.text(), /solveFlow/);

const reply = await fetch(new URL('/api', url), {
  method: 'POST',
  headers: { 'x-gridwright-token': url.hash.replace('#token=', '') },
  body: JSON.stringify({ method: 'solveFlow', request: { solution: null, without: null } }),
});
assert.equal(typeof (await reply.json()).value.acValid, 'boolean');
