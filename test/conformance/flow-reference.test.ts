import { readdirSync, readFileSync } from 'node:fs';
import { basename, extname } from 'node:path';
import { describe, expect, test } from 'vitest';
import { exportNetwork, FORMATS, importNetwork } from '../../src-main/formats/index.ts';
import { hasShared, sharedPath } from '../support/cases.ts';
import { studyJson } from '../support/studies.ts';

const readCsv = (path) =>
  readFileSync(path, 'utf8')
    .trim()
    .split('\n')
    .slice(1)
    .map((line) => line.split(','));

/** Every case that can be read, with each of MATPOWER's solutions of it. */
function findCases() {
  const readable = FORMATS.filter((format) => format.reads).flatMap((format) => format.extensions);
  const references = readdirSync(sharedPath('reference/flow'));
  return readdirSync(sharedPath('cases'), { recursive: true })
    .filter((file) => readable.includes(extname(file).slice(1)))
    .flatMap((file) => {
      const name = basename(file).replace(/\.m$|_[a-z]+\.mat$/, '');
      return [false, true]
        .map((qLimits) => ({ file, name, qLimits, reference: `${name}${qLimits ? '.q-limits' : ''}.csv` }))
        .filter(({ reference }) => references.includes(reference));
    });
}

function expectVoltages({ converged, buses }, reference, network) {
  expect(converged).toBe(true);
  const expected = readCsv(sharedPath('reference/flow', reference)).map((row) => row.map(Number));
  // A RAW file gives the star point of a three-winding transformer no number, and the references leave it out.
  const stars = network.buses.filter((bus) => bus.starPoint).map((bus) => bus.number);
  const solved = new Map(buses.filter((bus) => !stars.includes(bus.id)).map((bus) => [bus.id, bus]));
  expect([...solved.keys()].sort()).toEqual(expected.map(([id]) => id).sort());
  const worst = (error) =>
    expected.reduce((most, row) => Math.max(most, Math.abs(error(solved.get(row[0]), row))), 0);
  expect(worst((bus, [, vm]) => bus.vm - vm)).toBeLessThan(1e-6);
  expect(worst((bus, [, , vaDeg]) => bus.vaDeg - vaDeg)).toBeLessThan(1e-4);
}

describe.skipIf(!hasShared)("the AC flow matches MATPOWER's", () => {
  test.each(hasShared ? findCases() : [])(
    '$file as $reference',
    async ({ file, name, qLimits, reference }) => {
      const { network } = await importNetwork(file, readFileSync(sharedPath('cases', file)));
      const flow = await studyJson('flow', network, { qLimits });
      expectVoltages(flow, reference, network);
      const losses = readCsv(sharedPath('reference/losses.csv')).find(([each]) => each === name);
      if (losses && !qLimits) expect(flow.lossesMw).toBeCloseTo(Number(losses[1]), 3);

      const { bytes } = await exportNetwork('again.m', network, { plan: false, comments: [] });
      expectVoltages(
        await studyJson('flow', (await importNetwork('again.m', bytes)).network, { qLimits }),
        reference,
        network,
      );
    },
  );
});
