import { readFileSync } from 'node:fs';
import { readMatpower } from '../../src-main/formats/matpower/index.ts';
import { loadStudy } from '../../src-main/studies/index.ts';
import { STUDIES } from '../../src-shared/studies/index.ts';

export const readCase = (path) => readMatpower(path, readFileSync(path)).network;

/** Runs a study in this thread, with its default settings where none are given. */
export async function runStudy(id, network, settings = {}, context = {}) {
  const study = await loadStudy(id);
  return study.run(network, STUDIES[id].settings.parse(settings), {
    startedAt: Date.now(),
    startFrom: null,
    stopRequested: () => false,
    report() {},
    keep() {},
    ...context,
  });
}

/** A study's result as `--json` gives its own fields. */
export async function studyJson(id, network, settings = {}) {
  const result = await runStudy(id, network, settings);
  return { ...result.details, ...(await loadStudy(id)).json?.(network, result) };
}
