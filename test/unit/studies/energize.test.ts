import { expect, test } from 'vitest';
import { lineName, lineNamed } from '../../../src-shared/studies/energize.ts';
import { network, source } from '../../support/networks.ts';
import { runStudy } from '../../support/studies.ts';
import { longLine } from '../../support/switching.ts';

const ask = (net, ...lines) => runStudy('energize', net, { lines });
const cable = { rPu: 0.001, xPu: 0.02, bPu: 0.4 };

test('the long line: AC and the fitted model say no, and cold LPAC wrongly says yes', async () => {
  const { answered, headline, details, findings } = await ask(longLine(), '1-2');
  expect(details.lines).toMatchObject([
    { energizable: false, ends: [{ bus: 1, ac: false, fitted: false, lpac: true }] },
  ]);
  // An open π with c at each end rises to 1/(1 − x·c), and gives c·(1 + that).
  const rise = 1 / (1 - 0.027 * 0.5947);
  expect(details.lines[0].ends[0].openEndVm).toBeCloseTo(rise, 4);
  expect(details.lines[0].ends[0].chargingMvar).toBeCloseTo(59.47 * (1 + rise), 1);
  expect(answered).toBe(false);
  expect(headline).toMatch(/cannot be energized.*bus 1 is -119\.9 MVAr, below its limit of -80\.7 MVAr/);
  expect(findings.map(({ message }) => message).join()).toMatch(/Try a shunt reactor/);
});

test('with a unit that can absorb it, all three say yes', async () => {
  const { answered, headline, details } = await ask(longLine(-150), '2-1');
  expect(details.lines[0].ends).toMatchObject([{ ac: true, fitted: true, lpac: true, redispatched: false }]);
  expect(answered).toBe(true);
  expect(headline).toBe('Line 1–2 can be energized from bus 1, as the network is scheduled.');
});

test('a set-point is lowered where the open end would rise too far', async () => {
  const net = network({
    buses: [
      { type: 'reference', vmin: 0.95, vmax: 1.05 },
      { loadMw: 30, vmin: 0.95, vmax: 1.05 },
    ],
    branches: [[1, 2, { rPu: 0, xPu: 0.1, bPu: 1 }]],
    generators: [source(1, { vg: 1.04 })],
  });
  const { headline, solutions } = await ask(net, '1-2');
  expect(headline).toMatch(/from bus 1, once outputs and set-points are moved/);
  expect(solutions[0].ac.buses[0].vm).toBeLessThan(1.05 * 0.95 + 1e-6);
});

test('only the end that can absorb the charging will do', async () => {
  const net = network({
    buses: [{ type: 'reference' }, { type: 'reference' }],
    branches: [[1, 2, { ...cable, candidate: true }]],
    generators: [source(1, { qMinMvar: -10 }), source(2)],
  });
  const { details, headline } = await ask(net, '1-2');
  expect(details.lines[0].ends.map(({ bus, ac }) => [bus, ac])).toEqual([
    [2, true],
    [1, false],
  ]);
  expect(headline).toMatch(/can be energized from bus 2/);
});

test('a plant that the line would connect need not hold by itself meanwhile', async () => {
  const net = network({
    buses: [{ type: 'reference', loadMw: 80 }, { type: 'voltage' }],
    branches: [[1, 2, cable]],
    generators: [source(1), source(2, { pMw: 50, pMinMw: 40 })],
  });
  expect((await ask(net, '1-2')).headline).toBe(
    'Line 1–2 can be energized from bus 1, as the network is scheduled.',
  );
});

test('a line with no source at either end, and a network that fails without the line, say so', async () => {
  const net = network({
    buses: [{ type: 'reference', loadMvar: 90 }, {}, {}],
    branches: [
      [1, 2, { ...cable, inService: false }],
      [2, 3, cable],
    ],
    generators: [source(1, { qMaxMvar: 10 })],
  });
  expect((await ask(net, '2-3')).headline).toMatch(/no generator reaches either of its ends/);
  expect((await ask(net, '1-2')).findings.map(({ message }) => message).join()).toMatch(
    /even without the line/,
  );
  expect((await ask(net, '1-2', '2-3')).headline).toMatch(/^0 of 2 lines can be energized/);
});

test('parallel circuits have names of their own, and a wrong name is refused', async () => {
  const net = network({
    buses: [{}, {}, {}],
    branches: [
      [1, 2],
      [2, 3],
      [2, 1],
    ],
  });
  expect(net.branches.map((branch) => lineName(net, branch))).toEqual(['1-2', '2-3', '2-1:2']);
  expect(lineNamed(net, '1-2:2')).toBe(net.branches[2]);
  await expect(ask(net)).rejects.toThrow(/Name a line/);
  await expect(ask(net, '1-9')).rejects.toThrow('Line 1-9: there is no bus 9.');
  await expect(ask(net, '1-3')).rejects.toThrow('no branch joins buses 1 and 3');
  await expect(ask(net, '1-2:3')).rejects.toThrow('only 2 circuits join');
});
