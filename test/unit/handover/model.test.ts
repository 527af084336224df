import * as fc from 'fast-check';
import loadHighs from 'highs';
import { describe, expect, test } from 'vitest';
import { readSolution } from '../../../src-main/formats/model/read-solution.ts';
import { checkSolution, exportModel } from '../../../src-main/service/solver-exchange.ts';
import { Solver } from '../../../src-main/solver/highs.ts';
import { wholeModel } from '../../../src-main/studies/design/whole-model.ts';
import { appPath } from '../../../src-main/service/paths.ts';
import { loadStudy } from '../../../src-main/studies/index.ts';
import { STUDIES, STUDY_IDS } from '../../../src-shared/studies/index.ts';
import { network, source } from '../../support/networks.ts';
import { readCase } from '../../support/studies.ts';

const settingsOf = (given) => STUDIES.design.settings.parse(given);

async function optimum(grid, given) {
  const { model } = wholeModel(grid, settingsOf(given));
  return (await Solver.load()).solve(model, { seconds: 60 }).objective;
}

describe('the whole design model', () => {
  const isConnected = (buses, edges) => {
    const reached = new Set([1]);
    for (const bus of reached)
      for (const { from, to } of edges) if (from === bus || to === bus) reached.add(from).add(to);
    return buses.every((bus) => reached.has(bus));
  };

  test('is connected at the least cost that brute force finds, where every town could supply itself', async () => {
    const edge = fc
      .record({
        from: fc.integer({ min: 1, max: 5 }),
        step: fc.integer({ min: 1, max: 4 }),
        cost: fc.integer({ min: 0, max: 6 }),
      })
      .map(({ from, step, cost }) => ({ from, to: ((from - 1 + step) % 5) + 1, cost }));
    const towns = [1, 2, 3, 4];
    let solved = 0;
    const property = fc.asyncProperty(
      fc.array(edge, { minLength: 6, maxLength: 9 }),
      fc.boolean(),
      async (edges, twoConnected) => {
        // An edge of no cost exists. Bus 5 has no load, and so may stay out.
        let least = Infinity;
        for (let set = 0; set < 2 ** edges.length; set++) {
          const on = edges.filter(({ cost }, at) => !cost || set & (1 << at));
          const used = [...towns, ...on.flatMap(({ from, to }) => [from, to])];
          const losses = twoConnected ? on.map((lost) => on.filter((each) => each !== lost)) : [];
          if ([on, ...losses].every((left) => isConnected(used, left)))
            least = Math.min(
              least,
              on.reduce((total, { cost }) => total + cost, 0),
            );
        }
        if (least === Infinity) return;
        solved++;
        const grid = network({
          buses: [...towns.map((bus) => ({ loadMw: 5, type: bus === 1 ? 'reference' : 'voltage' })), {}],
          branches: edges.map(({ from, to, cost }) => [from, to, { cost, candidate: cost > 0 }]),
          generators: towns.map((bus) => source(bus)),
        });
        expect(await optimum(grid, { model: 'dc', twoConnected })).toBeCloseTo(least, 5);
      },
    );
    await fc.assert(property, { seed: 7, numRuns: 80 });
    expect(solved).toBeGreaterThan(40);
  });

  const corridor = (load, line) =>
    network({
      buses: [{ type: 'reference' }, load],
      branches: Array.from({ length: 4 }, () => [
        1,
        2,
        { candidate: true, cost: 1, xPu: 0.01, rPu: 0, ...line },
      ]),
      generators: [source(1)],
    });

  test('limits apparent power, whatever its direction', async () => {
    // 30 MW and 40 MVAr of shunt are 50 MVA, though the loads alone point along P.
    const load = { loadMw: 30, shuntMvar: -40, vmin: 0.999, vmax: 1.001 };
    expect(await optimum(corridor(load, { ratingMva: 50.5 }), {})).toBe(1);
    expect(await optimum(corridor(load, { ratingMva: 49.4 }), {})).toBe(2);
  });

  test('holds every outage to the emergency rating', async () => {
    const cost = (emergencyRatingMva) =>
      optimum(corridor({ loadMw: 90 }, { ratingMva: 50, emergencyRatingMva }), { circuitOutages: true });
    expect(await cost(0)).toBe(3);
    expect(await cost(95)).toBe(2);
  });
});

describe('a solution file', () => {
  const read = (text) => readSolution(Buffer.from(text));

  test.for([
    ['Gurobi', null, '# Solution for model a\r\n# Objective value = 7\r\nx 1\r\ny -2.5e-01\r\n'],
    ['CBC', 'Stopped on time', 'Stopped on time - objective value 7\n   0 x   1   7\n**  3 y  -0.25   0\n'],
    [
      'CPLEX',
      'integer optimal solution',
      `<?xml version = "1.0" encoding="UTF-8" standalone="yes"?>
      <CPLEXSolutions version="1.2"><CPLEXSolution version="1.2">
       <header objectiveValue="7" solutionStatusString="integer optimal solution"/>
       <linearConstraints><constraint name="c" index="0" slack="0"/></linearConstraints>
       <variables><variable name="x" index="0" value="1"/><variable name="y" index="1" value="-0.25"/></variables>
      </CPLEXSolution><CPLEXSolution><variables><variable name="x" index="0" value="0"/></variables></CPLEXSolution>
      </CPLEXSolutions>`,
    ],
  ])('of %s is read', ([, status, text]) => {
    expect(read(text)).toEqual({
      status,
      values: new Map([
        ['x', 1],
        ['y', -0.25],
      ]),
    });
  });

  const grid = network({
    buses: [{ type: 'reference', loadMw: 1 }, { loadMw: 30 }],
    branches: [
      [1, 2, { candidate: true, cost: 4, ratingMva: 20 }],
      [1, 2, { candidate: true, cost: 7, ratingMva: 40 }],
    ],
    generators: [source(1)],
  });
  const question = { study: 'design', network: grid, settings: settingsOf({}) };
  const check = (text) =>
    checkSolution(question, { name: 'a.sol', bytes: Buffer.from(text) }, { startedAt: 0 });

  test('that HiGHS wrote for our MPS file becomes a plan that holds', async () => {
    const { bytes } = await exportModel('mps', question, 'a.m');
    const text = (await loadHighs()).withModel({ format: 'mps', data: bytes }, (instance) => {
      instance.options.set({ output_flag: false });
      instance.run();
      return instance.exportSolution();
    });
    const result = await check(text);
    expect(result).toMatchObject({
      answered: true,
      optimization: { status: 'feasible', objective: 7, bound: null },
      details: { modelObjective: 7, solutionFile: 'a.sol' },
      solutions: [{ acValid: true, built: [{ element: { table: 'branches', id: 2 }, count: 1 }] }],
    });
  });

  test('is not believed: what it builds is judged in AC', async () => {
    const result = await check('Optimal - objective value 4\n 0 build_line_1_2_o1_1 1 4\n');
    expect(result.answered).toBe(false);
    expect(result.solutions[0].violations.map(({ kind }) => kind)).toEqual(['rating']);
    expect(result.findings[1].message).toMatch(/The values break \d+ constraints of the model/);
  });

  test.for([
    ['lines', () => `vm_1 1${'\n'.repeat(1e6)}`, /limit of 1,000,000 lines/],
    ['words', () => 'a '.repeat(1e4), /line 1: .*limit of 4000 characters/],
    ['nesting', () => '<a>'.repeat(1e4), /limit of 50 levels/],
    ['tags', () => `<a>${'<b/>'.repeat(1e6)}`, /limit of 1,000,000 lines/],
    ['attributes', () => `<a${' b=""'.repeat(1e4)}/>`, /limit of 100 attributes/],
  ])('is refused past the limit on %s', async ([, make, cause]) => {
    await expect(check(make())).rejects.toThrow(cause);
  });

  test.for([
    ['', /^a\.sol: .*(no solution|empty)/],
    ['Infeasible - objective value 0\n 0 vm_1 1 0', /no solution. The solver says "Infeasible"/],
    ['Model status\nTime limit reached\n\n# Primal solution values\nNone\n', /says "Time limit reached"/],
    ['Model status\nOptimal\n# Columns 3\nvm_1 1\n', /line 3: .*1 of its 3 values/],
    ['vm_1 1\nvm_2 high', /^a\.sol, line 2: .*"high"/],
    ['<CPLEXSolution><variables>', /line 1: The XML is damaged/],
    ['build_line_1_3_o1_1 1', /solves another model.*"build_line_1_3_o1_1"/],
    ['build_line_1_2_o1_1 0.5', /not a whole number/],
    ['build_line_1_2_o1_1 2', /must be from 0 to 1/],
    ['build_line_1_2_o1_1 0', /not connected/],
  ])('%j is refused with its cause', async ([text, cause]) => {
    await expect(check(text)).rejects.toMatchObject({
      name: 'InputError',
      message: expect.stringMatching(cause),
    });
  });
});

test.for(STUDY_IDS)('%s offers a model exactly where it has one', async (study) => {
  expect('exportsModel' in STUDIES[study]).toBe(Boolean((await loadStudy(study)).wholeModel));
});

describe('a model of operation', () => {
  const coast = () => readCase(appPath('resources/examples/coast.m'));
  const whole = async (study, grid, given = {}) =>
    (await loadStudy(study)).wholeModel(grid, STUDIES[study].settings.parse(given));
  const matching = (names, pattern) => names.filter((name) => pattern.test(name)).length;

  test('has every rule that our own solve adds only when it is broken', async () => {
    const grid = coast();
    const { columns, rows } = (await whole('storage', grid)).model;
    expect(matching(columns.names, /^charging_/)).toBe(grid.storageSites.length * grid.profileSteps.length);
    expect(matching(rows.names, /^rating_/)).toBe(4 * grid.branches.length * grid.profileSteps.length);
    const exact = (await whole('dispatch', grid, { model: 'mip' })).model;
    expect(exact.columns.integer.filter(Boolean)).toHaveLength(2 * grid.branches.length);
  });

  test('refuses values that do not solve it', async () => {
    const question = { study: 'dispatch', network: coast(), settings: STUDIES.dispatch.settings.parse({}) };
    const file = { name: 'cut.sol', bytes: Buffer.from('vm_1_t0 1\n') };
    await expect(checkSolution(question, file, {})).rejects.toThrow(/cut.sol: Its values break the model/);
  });
});
