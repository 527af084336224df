import { writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { exportNetwork } from '../../src-main/formats/index.ts';
import { plannedNetwork } from '../../src-shared/plans.ts';
import { everyDevice, QUESTIONS } from '../support/equipment.ts';
import { askMatpower, hasMatpower } from '../support/matpower.ts';
import { scratch } from '../support/platform/scratch.ts';
import { runStudy } from '../support/studies.ts';

test.skipIf(!hasMatpower)(
  'runpf finds our voltages from a flat start, in an export and in each plan',
  async () => {
    const inFolder = scratch();
    const bypassed = everyDevice();
    bypassed.branches[1].inService = false;
    const asked = [
      ...[everyDevice(), bypassed].map((network) => ({ id: 'flow', settings: {}, network, plan: false })),
      ...QUESTIONS.map(([id, settings]) => ({ id, settings, network: everyDevice(), plan: true })),
    ];
    const ours = [];
    for (const [at, { id, settings, network, plan }] of asked.entries()) {
      const [{ changes, ac }] = (await runStudy(id, network, settings)).solutions;
      const exported = plan ? plannedNetwork(network, changes) : network;
      const { bytes } = await exportNetwork(`case${at}.m`, exported, { plan, comments: [] });
      writeFileSync(inFolder(`case${at}.m`), bytes);
      ours.push({
        success: 1,
        buses: ac.buses.map(({ vm, vaDeg }) => [expect.closeTo(vm, 6), expect.closeTo(vaDeg, 4)]),
      });
    }
    const theirs = askMatpower(`
    answer = {};
    for k = 0:${asked.length - 1}
      mpc = loadcase(sprintf('${inFolder('case%d.m')}', k));
      mpc.bus(:, 8) = 1;
      mpc.bus(mpc.bus(:, 2) ~= 3, 9) = 0;
      r = runpf(mpc, quiet);
      answer{end + 1} = struct('success', r.success + 0, 'buses', r.bus(r.bus(:, 2) ~= 4, [8 9]));
    end`);
    expect(theirs).toEqual(ours);
  },
  120_000,
);
