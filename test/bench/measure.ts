import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { BIN } from '../support/platform/built.ts';

const REPORT_PEAK =
  'data:text/javascript,process.on("exit",()=>console.error("PEAK_KB",process.resourceUsage().maxRSS))';

/** Runs Node in a process of its own. Gives the JSON that it prints, its time from start to exit, and its peak memory. */
export function runNode(args) {
  const began = performance.now();
  const { stdout, stderr } = spawnSync(process.execPath, ['--import', REPORT_PEAK, ...args], {
    encoding: 'utf8',
    maxBuffer: 2 ** 30,
  });
  if (!stdout) throw new Error(stderr);
  const peakKb = Math.max(...[...stderr.matchAll(/PEAK_KB (\d+)/g)].map(([, kb]) => Number(kb)));
  return { json: JSON.parse(stdout), seconds: (performance.now() - began) / 1000, peakMb: peakKb / 1024 };
}

/** Runs the built command line with `--json`. */
export const runCommand = (...args) => runNode([BIN, ...args, '--json']);

export function median(values) {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

export const repeat = (times, measure) => Array.from({ length: times }, measure);

const scratch = mkdtempSync(join(tmpdir(), 'gridwright-bench-'));
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }));

export const scratchPath = (name) => join(mkdtempSync(join(scratch, 'run-')), name);

export function printRow(...cells) {
  console.log(`| ${cells.join(' | ')} |`);
}

export function printHeader(...labels) {
  console.log();
  printRow(...labels);
  printRow(...labels.map(() => '---'));
}
