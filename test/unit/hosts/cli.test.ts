import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { copyFileSync, existsSync, readFileSync, truncateSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { text } from 'node:stream/consumers';
import { setTimeout } from 'node:timers/promises';
import { Command } from 'commander';
import { describe, expect, test } from 'vitest';
import { addStudyCommand } from '../../../src-main/hosts/cli/flags.ts';
import { resultJson } from '../../../src-main/hosts/cli/json.ts';
import { resultLines } from '../../../src-main/hosts/cli/report.ts';
import { ProjectFile } from '../../../src-main/store/project-file.ts';
import { hasCbc, solveWithCbc } from '../../support/cbc.ts';
import { BIN, ROOT } from '../../support/platform/built.ts';
import { everyElement, everyResult, twoBusCase } from '../../support/platform/samples.ts';
import { scratch } from '../../support/platform/scratch.ts';
import { writeCase } from '../../support/platform/service.ts';
import { readCase } from '../../support/studies.ts';

function start(inFolder, words, env = {}) {
  const child = spawn(process.execPath, [BIN, ...words.split(' ').filter(Boolean)], {
    cwd: inFolder(),
    env: { ...process.env, GRIDWRIGHT_USER_DATA: inFolder('user'), ...env },
  });
  return { child, exited: once(child, 'exit').then(([status]) => status) };
}

async function run(inFolder, words) {
  const { child, exited } = start(inFolder, words);
  const [stdout, stderr, status] = await Promise.all([text(child.stdout), text(child.stderr), exited]);
  return { stdout, stderr, status };
}

test('only the flags that were given become settings', async () => {
  async function settingsOf(flags) {
    const program = new Command();
    let given;
    addStudyCommand(program, 'design', async ({ settings }) => void (given = settings));
    await program.parseAsync(['design', 'a.m', ...flags], { from: 'user' });
    return given;
  }
  expect(await settingsOf([])).toEqual({});
  expect(
    await settingsOf(
      '--n-1 --no-repair --two-connected --model dc --time-limit 2.5 --growth -0.01 --lifetime none'.split(
        ' ',
      ),
    ),
  ).toEqual({
    circuitOutages: true,
    repair: false,
    twoConnected: true,
    model: 'dc',
    timeLimit: 2.5,
    growth: -0.01,
    lifetime: null,
  });
});

test("JSON names elements by the file's bus numbers", () => {
  const line = { type: 'branch', from: 10, to: 20 };
  expect(resultJson(everyElement(), everyResult())).toMatchObject({
    status: 'feasible',
    objective: 9,
    boundModel: 'dc',
    acValid: false,
    seconds: 1.5,
    constructionCost: 9,
    violations: [
      { kind: 'rating', value: 10.2, limit: 10, elements: [line], without: null },
      { kind: 'split', without: line },
    ],
  });
  expect(resultJson(everyElement(), { ...everyResult(), solutions: [] })).toMatchObject({
    acValid: false,
    violations: [],
  });
});

test('the summary aligns numbers and cuts long tables short', () => {
  const rows = Array.from({ length: 1025 }, (_, index) => ({
    cells: [`Bus ${index}`, index * 100],
    elements: [],
  }));
  const columns = [{ label: 'Where' }, { label: 'Load', unit: 'MW', decimals: 1 }];
  const lines = resultLines({ ...everyResult(), tables: [{ title: 'Loads', columns, rows }] });
  expect(lines[0]).toBe('A plan was found.');
  expect(lines).toEqual(
    expect.arrayContaining([
      '  Cost  9.0 k€',
      '  - Line 10–20 is overloaded.',
      '  Where   Load (MW)',
      '  Bus 1       100.0',
      '  Bus 19    1,900.0',
      '  … and 1,005 more',
    ]),
  );
});

describe('the built command', () => {
  test('a flow gives the hand calculation, also by way of a project', async () => {
    const inFolder = scratch();
    writeCase(inFolder);
    expect((await run(inFolder, 'convert two.m two.gridwright')).status).toBe(0);
    expect((await run(inFolder, 'convert two.gridwright back.m')).status).toBe(0);
    for (const file of ['two.m', 'two.gridwright', 'back.m']) {
      const { stdout, stderr, status } = await run(inFolder, `flow ${file} --json`);
      expect([status, stderr]).toEqual([0, '']);
      expect(JSON.parse(stdout).buses[1]).toMatchObject({
        id: 20,
        vm: expect.closeTo(Math.cos(Math.asin(0.1) / 2), 7),
      });
    }
  });

  test("a project's settings are the defaults, and the file is not changed even while it is open", async () => {
    const inFolder = scratch();
    writeCase(inFolder);
    await run(inFolder, 'convert two.m two.gridwright');
    const writer = ProjectFile.open(inFolder('two.gridwright'));
    writer.setSettings('flow', { model: 'dc' });
    writer.close();
    const before = readFileSync(inFolder('two.gridwright'));
    const holder = ProjectFile.open(inFolder('two.gridwright'));
    const voltage = async (flags) =>
      JSON.parse((await run(inFolder, `flow two.gridwright --json ${flags}`)).stdout).buses[1].vm;
    expect(await voltage('')).toBe(1);
    expect(await voltage('--model ac')).toBeLessThan(1);
    expect((await run(inFolder, 'convert two.m two.gridwright')).stderr).toMatch(/open in another window/);
    holder.close();
    expect(readFileSync(inFolder('two.gridwright')).equals(before)).toBe(true);
  });

  test('with no answer the status is 2 and the JSON is still written', async () => {
    const inFolder = scratch();
    writeCase(inFolder, { loadMw: 900 });
    const { stdout, status } = await run(inFolder, 'flow two.m --json');
    expect([status, JSON.parse(stdout).converged]).toEqual([2, false]);
  });

  test.each(['design', 'capacitors'])('%s refuses a price that no solver can take', async (study) => {
    const inFolder = scratch();
    writeCase(inFolder);
    const { stderr, status } = await run(inFolder, `${study} two.m --lifetime 20 --loss-price 1e300`);
    expect([status, stderr]).toEqual([1, expect.stringContaining('--loss-price')]);
  });

  test('a design writes its plan, with the cheaper of two candidates', async () => {
    const inFolder = scratch();
    writeCase(inFolder, { ratingMva: 30 });
    const { stdout, status } = await run(inFolder, 'design two.m --json --out plan.m');
    expect(JSON.parse(stdout)).toMatchObject({ constructionCost: 7, acValid: true, violations: [] });
    expect(status).toBe(0);
    const { branches } = JSON.parse((await run(inFolder, 'flow plan.m --json')).stdout);
    expect(branches.map(({ pFromMw }) => pFromMw)).toEqual([expect.closeTo(25, 5), expect.closeTo(25, 5)]);
  });

  test('a DC optimum that fails in AC has status 2, and its plan says so', async () => {
    const inFolder = scratch();
    // DC sees 50 MW on a line of 50.01 MVA. AC adds the 2.5 MVAr that the line itself draws.
    writeCase(inFolder, { ratingMva: 50.01 });
    const { stdout, status } = await run(inFolder, 'design two.m --model dc --no-repair --json --out plan.m');
    const violations = [{ kind: 'rating', elements: [{ from: 10, to: 20 }] }];
    expect(JSON.parse(stdout)).toMatchObject({ status: 'optimal', objective: 0, acValid: false, violations });
    expect(status).toBe(2);
    expect(readFileSync(inFolder('plan.m'), 'utf8')).toContain('not valid in AC');
  });

  test.skipIf(process.platform === 'win32')('Ctrl-C ends a long design with its JSON written', async () => {
    const inFolder = scratch();
    copyFileSync(resolve(ROOT, 'resources/examples/region.m'), inFolder('region.m'));
    const { child, exited } = start(inFolder, 'design region.m --n-1 --gap 0 --time-limit 1000 --json');
    await setTimeout(4000);
    child.kill('SIGINT');
    const { status, acValid, seconds } = JSON.parse(await text(child.stdout));
    expect(['feasible', 'no-solution']).toContain(status);
    expect(seconds).toBeLessThan(100);
    expect(await exited).toBe(acValid ? 0 : 2);
  });

  test('large output reaches a pipe whole, and a reader that leaves early is no error', async () => {
    const inFolder = scratch();
    const feeders = '10 20 0 100 0 0 0 0 0 0 1 -360 360;\n'.repeat(5000);
    writeFileSync(inFolder('wide.m'), twoBusCase().replace('mpc.branch = [', `$&${feeders}`));
    expect(JSON.parse((await run(inFolder, 'flow wide.m --json')).stdout).branches).toHaveLength(5001);
    const { child, exited } = start(inFolder, 'flow wide.m --json');
    child.stdout.destroy();
    expect(await Promise.all([text(child.stderr), exited])).toEqual(['', 0]);
  });

  test.each([
    ['flow', /missing required argument/],
    ['flow none.m', /Cannot open none\.m: there is no such file/],
    ['flow empty.m', /empty/],
    ['flow huge.m', /larger than 64 MB/],
    ['flow empty.gridwright', /not a Gridwright project/],
    ['flow two.m --model best', /Allowed choices are ac, dc/],
    ['convert two.m two.html', /belongs to a study/],
    ['restore two.m --out two.mps', /must end in one of/],
    ['flow two.m --out plan.m', /must end in one of .svg, .png, .html/],
    ['design two.m --time-limit soon', /must be a number/],
    ['design two.m --gap 2', /--gap.*Too big/],
    ['design two.m --out none/plan.m', /Cannot write plan\.m: there is no such file or folder/],
    ['design two.m --out plan.doc', /must end in/],
    ['design two.m --out ./two.m', /would overwrite/],
    ['convert empty.m plan.m', /empty/],
    ['serve --port many', /A port is/],
    ['flwo', /no command or file flwo/],
    ['flwo two.m', /no command flwo/],
  ])('%s ends with status 1 and a short message', async (words, message) => {
    const inFolder = scratch();
    writeCase(inFolder);
    for (const name of ['empty.m', 'empty.gridwright', 'huge.m']) writeFileSync(inFolder(name), '');
    truncateSync(inFolder('huge.m'), 2 ** 27);
    const { stdout, stderr, status } = await run(inFolder, words);
    expect([status, stdout]).toEqual([1, '']);
    expect(stderr).toMatch(message);
    expect(stderr.trim().split('\n').length).toBeLessThan(3);
    expect(existsSync(inFolder('plan.m'))).toBe(false);
  });

  describe.runIf(process.platform === 'linux')('with no command', () => {
    function launch(script) {
      const inFolder = scratch();
      writeCase(inFolder);
      if (script) writeFileSync(inFolder('electron'), `#!/bin/sh\n${script}\n`, { mode: 0o755 });
      // With this PATH there is no browser to start.
      const env = { DISPLAY: 'none', PATH: inFolder(), ELECTRON_OVERRIDE_DIST_PATH: inFolder() };
      return { inFolder, ...start(inFolder, 'two.m', env) };
    }

    test.each([
      [null, 'Electron could not be downloaded'],
      ['echo "no libnss3" >&2; exit 127', 'Electron did not start (no libnss3)'],
    ])('it falls back to the browser, and says why (%s)', async (script, reason) => {
      const { child, exited } = launch(script);
      const url = String(await once(child.stdout, 'data')).trim();
      expect(await (await fetch(url)).text()).toContain('<script');
      child.kill('SIGINT');
      expect(await text(child.stderr)).toContain(`${reason}, so the app runs in your browser`);
      expect(await exited).toBe(0);
    });

    test('it hands the file to Electron, and does not fall back once a window has opened', async () => {
      const { inFolder, child, exited } = launch(
        'echo "$2" > given; echo "Gridwright has opened its window."; exit 9',
      );
      expect(await Promise.all([text(child.stdout), exited])).toEqual(['', 9]);
      expect(readFileSync(inFolder('given'), 'utf8').trim()).toBe(inFolder('two.m'));
    });
  });
});

describe('handing over', () => {
  const valley = resolve(ROOT, 'resources/examples/valley.m');

  test('one run writes the plan, its drawing and its report', async () => {
    const inFolder = scratch();
    const { status, stdout } = await run(
      inFolder,
      `design ${valley} --json --out a.m --out a.png --out a.html`,
    );
    expect(status).toBe(0);
    const { constructionCost, seconds } = JSON.parse(stdout);
    expect(String(seconds)).toMatch(/^\d+(\.\d{1,3})?$/);
    expect(readFileSync(inFolder('a.html'), 'utf8')).toContain(
      Math.round(constructionCost).toLocaleString('en-US'),
    );
    expect(readFileSync(inFolder('a.png')).toString('latin1', 1, 4)).toBe('PNG');
    const flow = await run(inFolder, 'flow a.m --out flow.svg');
    expect(flow.stdout).toMatch(/5 \(Highmoor\) +1\.0300/);
    expect(flow.stdout).toMatch(/Line 1–3 .*\d\.\d{3}/);
    expect(readFileSync(inFolder('flow.svg'), 'utf8')).toContain('valid in AC');
  });

  test.skipIf(!hasCbc)('a model goes to CBC, and its solution comes back as a plan', async () => {
    const inFolder = scratch();
    expect((await run(inFolder, `design ${valley} --model dc --n-1 --out a.mps`)).stdout).toContain(
      'Wrote a.mps',
    );
    const objective = solveWithCbc(inFolder('a.mps'), inFolder('a.sol'));
    const { stdout } = await run(
      inFolder,
      `design ${valley} --model dc --n-1 --solution a.sol --json --out a.m`,
    );
    expect(JSON.parse(stdout).constructionCost).toBeCloseTo(objective, 3);
    expect(existsSync(inFolder('a.m'))).toBe(true);
    const other = await run(inFolder, `design ${valley} --model dc --solution a.sol`);
    expect(other).toMatchObject({ status: 1, stderr: expect.stringContaining('solves another model') });
  });

  test('the template converts, and takes a merge into a case or a project', async () => {
    const inFolder = scratch();
    writeFileSync(inFolder('more.csv'), 'Bus;Name;Load P (kW)\n77;Docks;1234,5\n');
    expect((await run(inFolder, 'convert template t.xlsx')).status).toBe(0);
    expect((await run(inFolder, 'convert t.xlsx a.m --merge more.csv')).stdout).toContain('Read: more.csv');
    await run(inFolder, 'convert t.xlsx a.gridwright --merge more.csv');
    await run(inFolder, 'convert a.gridwright b.m');
    for (const name of ['a.m', 'b.m'])
      expect(readCase(inFolder(name)).buses.at(-1)).toMatchObject({
        number: 77,
        name: 'Docks',
        loadMw: 1.2345,
      });
  });
});
