import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { askMatpower, hasMatpower, matpowerFolder } from '../support/matpower.ts';
import { readCase, studyJson } from '../support/studies.ts';

const names = hasMatpower
  ? readdirSync(join(matpowerFolder, 'data')).flatMap((file) => file.match(/^(case.*)\.m$/)?.[1] ?? [])
  : [];
const worst = (rows, error) => rows.reduce((most, row, at) => Math.max(most, Math.abs(error(row, at))), 0);

describe.skipIf(!hasMatpower)("every case in MATPOWER's data folder", () => {
  test.for(names)('%s has the voltages and flows of runpf and rundcpf', async (name, { skip }) => {
    const peer = askMatpower(`
      mpc = loadcase('${name}');
      solved = @(r) struct('success', r.success, 'buses', r.bus(r.bus(:, 2) ~= 4, [1 8 9]), 'branches', r.branch(:, 14:17));
      answer = struct('ac', solved(runpf(mpc, quiet)), 'dc', solved(rundcpf(mpc, quiet)));`);
    if (!peer.ac.success) skip('MATPOWER does not solve it');
    const network = readCase(join(matpowerFolder, 'data', `${name}.m`));
    for (const model of ['ac', 'dc']) {
      const { buses, branches } = await studyJson('flow', network, { model });
      expect(buses.map((bus) => bus.id)).toEqual(peer[model].buses.map(([id]) => id));
      expect(worst(peer[model].buses, ([, vm], i) => vm - buses[i].vm)).toBeLessThan(1e-6);
      expect(worst(peer[model].buses, ([, , vaDeg], i) => vaDeg - buses[i].vaDeg)).toBeLessThan(1e-4);
      ['pFromMw', 'qFromMvar', 'pToMw', 'qToMvar'].forEach((flow, column) =>
        expect(worst(peer[model].branches, (row, k) => row[column] - branches[k][flow])).toBeLessThan(1e-3),
      );
    }
  });
});
