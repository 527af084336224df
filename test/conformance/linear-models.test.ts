import { describe, expect, test } from 'vitest';
import { hasShared, sharedPath } from '../support/cases.ts';
import { LOG_ERRORS, LPAC_ERRORS } from '../support/published-errors.ts';
import { readCase, studyJson } from '../support/studies.ts';

const mean = (values) => values.reduce((a, b) => a + b) / values.length;

/** From the output of `flow`, and so without the compare study's own arithmetic. */
async function errorsOf(name, model) {
  const net = readCase(sharedPath('cases/matpower', `${name}.m`));
  const [ac, linear] = [await studyJson('flow', net), await studyJson('flow', net, { model })];
  const voltage = ac.buses.map(({ vm }, i) => Math.abs(linear.buses[i].vm - vm));
  return {
    flow: mean(ac.branches.map(({ pFromMw }, k) => Math.abs(linear.branches[k].pFromMw - pFromMw))),
    voltage: mean(voltage),
    rms: Math.sqrt(mean(voltage.map((error) => error ** 2))),
  };
}

describe.skipIf(!hasShared)('linear models on the public cases', () => {
  test.each(Object.entries(LPAC_ERRORS))(
    'warm LPAC is as good as the paper’s on %s',
    async (name, { warm }) => {
      const { flow, voltage } = await errorsOf(name, 'lpac-warm');
      expect(flow).toBeLessThan(1.1 * warm[0]);
      expect(voltage).toBeLessThan(1.1 * warm[1]);
    },
  );

  test.each(Object.entries(LOG_ERRORS))('log gives the trial’s error on %s', async (name, expected) => {
    expect(Number((await errorsOf(name, 'log')).rms.toPrecision(2))).toBe(expected);
  });

  test('log beats linear AC on most cases, and compensation improves it on all', async () => {
    const names = [...Object.keys(LPAC_ERRORS), 'case33bw', 'case69', 'case89pegase', 'case1354pegase'];
    let wins = 0;
    for (const name of names) {
      const { rms } = await errorsOf(name, 'log');
      if (rms < (await errorsOf(name, 'linear-ac')).rms) wins++;
      expect((await errorsOf(name, 'log-ic')).rms, name).toBeLessThan(rms);
    }
    expect(wins).toBeGreaterThan(names.length / 2);
  });
});
