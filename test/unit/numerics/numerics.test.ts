import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { BlockLu } from '../../../src-main/numerics/block-lu.ts';
import { Graph } from '../../../src-main/numerics/graph.ts';
import { minimumDegree } from '../../../src-main/numerics/ordering.ts';
import { Random } from '../../../src-main/numerics/random.ts';

const graphOf = (size, edges) =>
  new Graph(
    size,
    Int32Array.from(edges, ([a]) => a),
    Int32Array.from(edges, ([, b]) => b),
  );
const graphs = fc.integer({ min: 1, max: 14 }).chain((size) =>
  fc.record({
    size: fc.constant(size),
    edges: fc.array(fc.tuple(fc.nat(size - 1), fc.nat(size - 1), fc.boolean()), {
      maxLength: 40,
      size: 'max',
    }),
  }),
);

function solveDense(matrix, right) {
  const rows = matrix.map((row, i) => [...row, right[i]]);
  for (let k = 0; k < rows.length; k++) {
    const best = rows.reduce((at, row, i) => (i > k && Math.abs(row[k]) > Math.abs(rows[at][k]) ? i : at), k);
    [rows[k], rows[best]] = [rows[best], rows[k]];
    rows.forEach(
      (row, i) => i !== k && (rows[i] = row.map((value, j) => value - (row[k] / rows[k][k]) * rows[k][j])),
    );
  }
  return rows.map((row, i) => row.at(-1) / row[i]);
}

test('the LU agrees with a dense solve, plain and transposed, each time it is refactored', async () => {
  await fc.assert(
    fc.property(graphs, fc.nat(), ({ size, edges }, seed) => {
      const random = new Random(seed);
      const lu = new BlockLu(graphOf(size, edges));
      for (const everyEdge of [true, false]) {
        const dense = Array.from({ length: 2 * size }, () => Array(2 * size).fill(0));
        const add = (row, column, block) =>
          block.forEach((value, at) => {
            lu.values[lu.blockAt(row, column) + at] += value;
            dense[2 * row + (at >> 1)][2 * column + (at & 1)] += value;
          });
        const noise = () => [0, 0, 0, 0].map(() => random.next() - 0.5);
        lu.values.fill(0);
        // Large off the diagonal of each block, where a scalar pivot would be zero.
        for (let i = 0; i < size; i++) add(i, i, [0, 12, -12, random.next()]);
        for (const [a, b, on] of edges) {
          if (on || everyEdge) add(a, b, noise());
          if (everyEdge) add(b, a, noise());
        }
        lu.factor();
        const right = dense.map(() => random.next());
        const [plain, transposed] = [Float64Array.from(right), Float64Array.from(right)];
        lu.solve(plain);
        lu.solveTransposed(transposed);
        solveDense(dense, right).forEach((value, i) => expect(plain[i]).toBeCloseTo(value, 10));
        const flipped = dense.map((_, i) => dense.map((row) => row[i]));
        solveDense(flipped, right).forEach((value, i) => expect(transposed[i]).toBeCloseTo(value, 10));
      }
    }),
    { seed: 1 },
  );
});

test('the ordering leaves a tree without fill, even with its hub first', () => {
  const edges = Array.from({ length: 40 }, (_, i) => [i + 1, i >> 3]);
  expect(minimumDegree(graphOf(41, edges)).later).toHaveLength(40);
});

test('bridges are the edges whose removal adds a component', async () => {
  const componentCount = (size, edges) => {
    let labels = Array.from({ length: size }, (_, i) => i);
    for (const [a, b] of edges) labels = labels.map((label) => (label === labels[a] ? labels[b] : label));
    return new Set(labels).size;
  };
  await fc.assert(
    fc.property(graphs, ({ size, edges }) => {
      const graph = graphOf(size, edges);
      const mask = Uint8Array.from(edges, ([, , on]) => Number(on));
      const live = edges.filter(([, , on]) => on);
      expect(graph.components(mask, new Int32Array(size))).toBe(componentCount(size, live));
      const found = new Int32Array(edges.length);
      const bridges = [...found.subarray(0, graph.bridges(mask, found))].sort((a, b) => a - b);
      const splits = (edge) =>
        componentCount(
          size,
          live.filter((other) => other !== edge),
        ) > componentCount(size, live);
      expect(bridges).toEqual([...edges.keys()].filter((k) => splits(edges[k])));
    }),
    { seed: 2 },
  );
});
