import { readFileSync, writeFileSync } from 'node:fs';
import * as fc from 'fast-check';
import { SaxesParser } from 'saxes';
import { expect, test } from 'vitest';
import { writeDrawing } from '../../../src-main/formats/drawing/index.ts';
import { commandOf } from '../../../src-main/service/command.ts';
import { render } from '../../../src-main/service/rendering.ts';
import { put } from '../../../src-shared/changes.ts';
import { STUDIES, STUDY_IDS } from '../../../src-shared/studies/index.ts';
import { network, randomNetwork, source } from '../../support/networks.ts';
import { everyElement, everyResult } from '../../support/platform/samples.ts';
import { scratch } from '../../support/platform/scratch.ts';
import { startService, writeCase } from '../../support/platform/service.ts';
import { runStudy } from '../../support/studies.ts';

/** The elements of an SVG file, by a strict parser. */
async function drawn(grid, solution = null) {
  const elements = [];
  const parser = new SaxesParser();
  parser.on('opentag', ({ name, attributes }) => elements.push({ ...attributes, name, text: '' }));
  parser.on('text', (text) => elements.length && (elements.at(-1).text += text.trim()));
  parser.write(new TextDecoder().decode((await writeDrawing('svg', grid, solution)).bytes)).close();
  const legendAt = elements.findIndex((element) => element.class === 'legend');
  return {
    elements,
    graph: elements.slice(0, legendAt),
    legend: elements.slice(legendAt).map(({ text }) => text),
  };
}

const town = (name = 'Mill') =>
  network({
    buses: [
      { type: 'reference', vmin: 1, vmax: 1 },
      { name, loadMw: 60, vmin: 0.9 },
    ],
    branches: [
      [1, 2, { rPu: 0, xPu: 0.2, ratingMva: 40 }],
      [1, 2, { rPu: 0, xPu: 0.2, ratingMva: 40, candidate: true, cost: 1234 }],
      [2, 1, { rPu: 0, xPu: 0.2, ratingMva: 40, candidate: true, cost: 5000 }],
    ],
    generators: [source(1)],
  });

async function reportOf(study, grid, result, given = {}) {
  const asked = { study, settings: STUDIES[study].settings.parse(given), file: 'my town.m' };
  const answer = {
    result,
    solution: result.solutions.at(0) ?? null,
    isBest: true,
    finishedAt: '2030-01-02T03:04:05Z',
    stale: false,
  };
  const html = new TextDecoder().decode((await render('html', { network: grid, asked, answer })).bytes);
  const text = html
    .replace(/<style>.*<\/style>/s, '')
    .replace(/<[^>]*>/g, ' ')
    .replace(/&#(\d+);/g, (_, code) => String.fromCharCode(code))
    .replace(/\s+/g, ' ');
  return { html, text };
}

test('existing, chosen and candidate circuits lie apart, look different and are in the legend', async () => {
  const { graph, legend } = await drawn(town(), (await runStudy('design', town())).solutions[0]);
  const lines = ['existing', 'chosen', 'candidate'].map((look) =>
    graph.find((element) => element.class === look),
  );
  expect(new Set(lines.map(({ d }) => d.split('L').slice(1, -1).sort().join())).size).toBe(3);
  expect(new Set(lines.map((line) => line['stroke-width'])).size).toBe(3);
  expect(lines.map((line) => 'stroke-dasharray' in line)).toEqual([false, false, true]);
  expect(legend).toEqual(
    expect.arrayContaining([
      'Existing',
      'Chosen',
      'Candidate',
      'Generator',
      'Load',
      'Loading %',
      'Not to scale',
    ]),
  );
});

test('any network is drawn whole and inside the picture, and any name stays text', async () => {
  const names = fc.oneof(
    fc.string({ unit: 'binary' }),
    fc.constantFrom('</text><script>', '"&\'', '\0\ud800'),
  );
  const property = fc.asyncProperty(
    fc.nat(),
    fc.integer({ min: 1, max: 40 }),
    names,
    async (seed, size, name) => {
      const grid = randomNetwork(seed, size);
      grid.properties.name = grid.buses[0].name = name;
      const { elements, graph } = await drawn(grid);
      const buses = graph.filter((element) => element.class === 'bus');
      expect(buses).toHaveLength(size);
      expect(graph.filter((element) => element.class === 'existing')).toHaveLength(grid.branches.length);
      expect(
        buses.filter(
          ({ cx, cy }) => !(cx > 0 && cx < +elements[0].width && cy > 0 && cy < +elements[0].height),
        ),
      ).toEqual([]);
      expect(['svg', 'title', 'rect', 'g', 'path', 'circle', 'text']).toEqual(
        expect.arrayContaining(elements.map((each) => each.name)),
      );
    },
  );
  await fc.assert(property, { seed: 3, numRuns: 40 });
});

test('a PNG is twice the size of the SVG, shows text with its own font, and owns up to letters that it lacks', async () => {
  const png = async (name) => {
    const grid = town();
    grid.properties.name = name;
    const { bytes, notes } = await writeDrawing('png', grid, null);
    return { bytes: Buffer.from(bytes), notes };
  };
  const [first, second] = [await png('Жук'), await png('Дом')];
  expect(first.bytes.toString('latin1', 1, 4)).toBe('PNG');
  expect(first.bytes.readUInt32BE(16)).toBe(2 * (await drawn(town())).elements[0].width);
  expect(first.bytes.equals(second.bytes)).toBe(false);
  expect(first.notes).toEqual([]);
  expect((await png('東京')).notes).toEqual([expect.stringContaining('An SVG file keeps')]);
});

test("a design's report has the plan, its margins, its outages and its command", async () => {
  const name = '<img src=x onerror=alert(1)>';
  const settings = { model: 'dc', timeLimit: 30 };
  const { html, text } = await reportOf(
    'design',
    town(name),
    await runStudy('design', town(name), settings),
    settings,
  );
  // 0.6 p.u. at unity power factor over 0.1 p.u.
  const vm = Math.cos(Math.asin(2 * 0.6 * 0.1) / 2);
  expect(text).toContain(`Lowest voltage Bus 1 1.0000 1.0000 0.0000`);
  expect(text).toContain(
    `Branch rating Line 1–2 ${(75 / vm).toFixed(1)} 100.0 ${(100 - 75 / vm).toFixed(1)} %`,
  );
  expect(text).toContain(`Lowest voltage ${vm.toFixed(4)} p.u.`);
  expect(text).toContain('Valid in AC');
  expect(text).toContain('Line 1–2 1 40 MVA 1,234');
  expect(text).toContain('2 of 2 outages');
  expect(text).toContain('N-1 circuits No Not asked for.');
  expect(text).toContain('That is no proof that it is the best in AC');
  expect(text).toContain("gridwright design 'my town.m' --model dc --time-limit 30");
  expect(text).toContain('2 <img src=x onerror');
  expect(html).not.toMatch(/<(img|script|link)|url\(|href=|NaN|undefined/);
});

test("margins follow the study's own band, and a plan that fails is never called valid", async () => {
  const settings = { vmin: 0.999, vmax: 1.02, maxBanks: 0, maxMvar: 5 };
  const { text } = await reportOf(
    'capacitors',
    town(),
    await runStudy('capacitors', town(), settings),
    settings,
  );
  const vm = Math.cos(Math.asin(2 * 0.6 * 0.2) / 2);
  expect(text).toContain(`Bus 2 (Mill) ${vm.toFixed(4)} 0.9990 ${(vm - 0.999).toFixed(4)}`);
  expect(text).toContain('Not valid in AC');
  expect(text).not.toMatch(/Valid in AC|Every limit holds in a full/);
});

test.for(STUDY_IDS)('a report of %s shows all that a result can hold', async (study) => {
  const result = everyResult();
  const { text } = await reportOf(study, everyElement(), result);
  const parts = [...result.tables, ...result.solutions[0].tables, ...result.charts].map(({ title }) => title);
  for (const part of [STUDIES[study].question, result.headline, result.findings[0].message, ...parts])
    expect(text).toContain(part);
  expect(
    (await reportOf(study, everyElement(), { ...result, answered: false, solutions: [] })).text,
  ).toContain('No answer');
});

test('a sound network does not make a screen of failing outages look passed', async () => {
  const grid = town();
  grid.branches[0].ratingMva = 100;
  const { html, text } = await reportOf('outages', grid, await runStudy('outages', grid));
  expect(text).toContain('The network as drawn is valid in AC');
  expect(html).not.toContain('verdict good');
});

test('a long table is whole and at the end, and what is damaged is among the assumptions', async () => {
  const grid = town();
  grid.branches[0].damaged = true;
  const result = await runStudy('flow', town());
  const rows = Array.from({ length: 150 }, (_, at) => ({ cells: [`item ${at + 1}`], elements: [] }));
  result.solutions[0].tables = [{ title: 'Parts', columns: [{ label: 'Part' }], rows }];
  const { text } = await reportOf('flow', grid, result);
  expect(text).toMatch(/See "Parts" at the end.*To reproduce this.* item 1 .* item 150 /);
  expect(text).toContain('Marked as damaged Line 1–2');
});

test("a project's command spells out the values that the project could override", () => {
  const settings = STUDIES.design.settings.parse({ repair: false, circuitOutages: true });
  expect(commandOf('design', "it's.m", settings, 'a.sol')).toBe(
    "gridwright design 'it'\\''s.m' --n-1 --no-repair --solution a.sol",
  );
  expect(commandOf('design', 'a.gridwright', settings, null)).toMatch(
    /--model linear-ac .* --lifetime none /,
  );
});

test("the service writes a run's report with today's names, and says when the run is stale", async () => {
  const inFolder = scratch();
  const { call, run, edit } = await startService(inFolder, { file: writeCase(inFolder) });
  const [, bus] = (await call('session')).network.buses;
  const { runId } = await run('flow');
  const report = async () => {
    await call('exportFile', { path: inFolder('a.html'), solution: { runId, index: 0 } });
    return readFileSync(inFolder('a.html'), 'utf8');
  };
  await edit(put('buses', { ...bus, name: 'Renamed' }));
  expect(await report()).toContain('Renamed');
  await edit(put('buses', { ...bus, loadMw: 1 }));
  expect(await report()).toContain('edited since this run');
  await expect(call('exportFile', { path: inFolder('b.html'), solution: null })).rejects.toThrow(
    /must end in/,
  );
  await expect(call('exportModel', { path: inFolder('a.mps'), study: 'flow' })).rejects.toThrow(
    /has no model/,
  );
});

test('the service merges tables as one undo step, and a failed merge changes nothing', async () => {
  const inFolder = scratch();
  const { call } = await startService(inFolder, { file: writeCase(inFolder) });
  const { network: before } = await call('session');
  const numbers = before.buses.map(({ number }) => number);
  const source = { path: inFolder('loads.csv') };
  writeFileSync(source.path, `Bus,Load P (MW)\n${numbers[0]},3000\n${numbers[1]},4000\n`);
  const [{ match }] = (await call('previewTables', { source })).tables;
  match.columns[1].unit = 'kW';
  await call('edit', {
    label: 'Merge',
    changes: (await call('mergeTables', { source, matches: [match] })).changes,
  });
  expect((await call('session')).network.buses.map(({ loadMw }) => loadMw)).toEqual([3, 4]);
  await call('undo');
  writeFileSync(source.path, `Bus,Load P (MW)\n${numbers[0]},5\n${numbers[1]},much\n`);
  await expect(call('mergeTables', { source, matches: [match] })).rejects.toThrow(/row 3/);
  expect((await call('session')).network).toEqual(before);
});
