import { expect, test } from 'vitest';
import { solveFlowSolution } from '../../../src-main/studies/flow/solution.ts';
import { network, randomNetwork, source } from '../../support/networks.ts';
import { runStudy } from '../../support/studies.ts';

test('outages are ranked: no solution, lost load, overload, harmless', async () => {
  const grid = network({
    buses: [{ type: 'reference' }, { loadMw: 80 }, { loadMw: 5 }, { loadMw: 300, vmin: 0.5 }],
    branches: [
      [1, 2, { ratingMva: 200 }],
      [1, 2, { ratingMva: 60 }],
      [2, 3],
      [1, 4, { xPu: 0.02 }],
      [1, 4, { xPu: 0.4 }],
    ],
    generators: [source(1)],
  });
  const { tables, details } = await runStudy('outages', grid);
  expect(tables[0].rows.slice(0, 4).map((row) => [row.without.id, row.cells[1]])).toEqual([
    [4, 'No solution'],
    [3, 'Splits the network'],
    [1, 'Breaks limits'],
    [2, 'Nothing worse'],
  ]);
  expect(details.outages[2]).toMatchObject({
    from: 2,
    to: 3,
    converged: true,
    splits: true,
    violations: [{ kind: 'split', value: 5 }],
  });
});

test('warm-started outages on two threads find what a fresh solve of each finds', async () => {
  const grid = randomNetwork(5, 30);
  const { outages } = (await runStudy('outages', grid, { threads: 2 })).details;
  expect(outages).toHaveLength(grid.branches.length);
  const values = (violations) =>
    violations
      .filter((each) => each.limit !== null)
      .map((each) => each.value.toFixed(4))
      .sort();
  expect(outages.some((outage) => values(outage.violations).length)).toBe(true);
  grid.branches.forEach(({ id }, k) =>
    expect(values(outages[k].violations)).toEqual(
      values(solveFlowSolution(grid, { table: 'branches', id }).violations),
    ),
  );
});

test('a stopped run says so and gives no answer', async () => {
  let polls = 0;
  const result = await runStudy('outages', randomNetwork(1, 12), {}, { stopRequested: () => ++polls > 3 });
  expect(result).toMatchObject({ answered: false, headline: expect.stringContaining('Stopped after 3 of') });
});
