import { writeFileSync } from 'node:fs';
import { onTestFinished } from 'vitest';
import { answer } from '../../../src-main/service/calls.ts';
import { Service } from '../../../src-main/service/service.ts';
import { decode, encode } from '../../../src-shared/wire.ts';
import { twoBusCase } from './samples.ts';

export function writeCase(inFolder, options = {}) {
  writeFileSync(inFolder('two.m'), twoBusCase(options));
  return inFolder('two.m');
}

/** A service that is called through its boundary, as the page calls it. */
export async function startService(inFolder, options = {}) {
  const service = await Service.start({ userDataFolder: inFolder('user'), ...options });
  onTestFinished(() => service.close());
  async function call(method, request?) {
    const reply = decode(await answer(service.api, encode({ method, request })));
    if ('error' in reply) throw new Error(reply.error);
    return reply.value;
  }
  const next = (type) =>
    new Promise((resolve) =>
      service.on('event', function listen(event) {
        if (event.type !== type) return;
        service.off('event', listen);
        resolve(event);
      }),
    );
  async function run(study) {
    const ended = next('run-ended');
    await call('startRun', { study, startFrom: null });
    return ended;
  }
  const edit = (...changes) => call('edit', { label: 'Edit', changes });
  return { service, call, next, run, edit };
}
