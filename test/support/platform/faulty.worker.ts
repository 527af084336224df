import { InputError } from '../../../src-shared/errors.ts';
import { runJob } from '../../../src-main/service/job-thread.ts';
import { everyResult } from './samples.ts';

/** A study that misbehaves in the way that the network's description names. */
const ENDINGS = {
  crash() {
    throw new Error('index out of range');
  },
  exhaust: () => new ArrayBuffer(2 ** 50),
  vanish: () => process.exit(3),
  refuse() {
    throw new InputError('There is nothing to choose.');
  },
  hang() {
    for (;;);
  },
  obey(context) {
    while (!context.stopRequested());
    return everyResult('Stopped.');
  },
};

await runJob(async () => ({
  run(network, _settings, context) {
    const ending = network.properties.description;
    if (ending !== 'refuse')
      for (const headline of ['First.', 'Better.']) context.keep(everyResult(headline));
    context.report({
      message: 'Searching',
      fraction: 0.5,
      seconds: 1,
      secondsLeft: 1,
      objective: 9,
      bound: null,
      boundModel: null,
    });
    return ENDINGS[ending](context);
  },
}));
