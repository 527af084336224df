import type { ImportSummary } from '../../../src-shared/api.ts';
import { applyChanges } from '../../../src-shared/changes.ts';
import type { Change } from '../../../src-shared/changes.ts';
import { InputError } from '../../../src-shared/errors.ts';
import type { Network } from '../../../src-shared/network.ts';
import { OUTPUT_FORMATS } from '../../../src-shared/outputs.ts';
import { extensionOf, newSummary } from '../../formats/format.ts';
import { checkExportable, writeOutput, importFile, readNamed } from '../../service/exchange.ts';
import { withCatalogue } from '../../service/resources.ts';
import { loadTables, writeTemplate } from '../../service/table-import.ts';
import { isProjectPath, isSameFile } from '../../store/files.ts';
import type { ProjectFile } from '../../store/project-file.ts';
import { print, printJson } from './terminal.ts';

type Report = ImportSummary & { notes: string[] };

/** As IN. It has no extension, so it is the name of no file that could be read. */
const TEMPLATE = 'template';

/** Merges each file in turn, and adds what it says to the report. */
async function merged(
  start: Network,
  paths: string[],
  report: Report,
): Promise<{ network: Network; changes: Change[] }> {
  let [network, changes] = [start, [] as Change[]];
  for (const { name, bytes } of paths.map(readNamed)) {
    const merge = (await loadTables()).mergeTables(name, bytes, null, network);
    network = applyChanges(network, merge.changes).network;
    changes = changes.concat(merge.changes);
    for (const part of ['read', 'assumed', 'leftOut'] as const)
      report[part].push(...merge.summary[part].map((line) => `${name}: ${line}`));
  }
  return { network, changes };
}

async function throughProject(
  open: (files: typeof ProjectFile) => ProjectFile,
  output: string,
  merges: string[],
  report: Report,
): Promise<void> {
  const project = open((await import('../../store/project-file.ts')).ProjectFile);
  try {
    project.change((await merged(project.network(), merges, report)).changes);
    // Reading the network also checks it, so no project is written that would not open.
    const network = project.network();
    if (isProjectPath(output)) project.writeCopy(output);
    else report.notes = await writeOutput(output, { network });
  } finally {
    project.close();
  }
}

async function write(input: string, output: string, merges: string[]): Promise<Report> {
  const report: Report = { ...newSummary(), notes: [] };
  if (input === TEMPLATE) {
    if (merges.length) throw new InputError('Nothing can be merged into the template.');
    await writeTemplate(output);
    return report;
  }
  const ofStudies = [...OUTPUT_FORMATS.report, ...OUTPUT_FORMATS.model];
  if (ofStudies.some(({ extensions }) => extensions.includes(extensionOf(output))))
    throw new InputError(
      `A report or a model belongs to a study. Use its command, as in: gridwright design ${input} --out ${output}`,
    );
  if (!isProjectPath(output)) checkExportable(output, ['network', 'drawing']);
  if (isProjectPath(input)) {
    await throughProject((files) => files.copyInMemory(input), output, merges, report);
    return report;
  }
  const { network, summary } = await importFile(input);
  Object.assign(report, summary);
  if (isProjectPath(output))
    await throughProject((files) => files.inMemory(withCatalogue(network)), output, merges, report);
  else report.notes = await writeOutput(output, { network: (await merged(network, merges, report)).network });
  return report;
}

export async function convert(input: string, output: string, merges: string[], json: boolean): Promise<void> {
  if ([input, ...merges].some((path) => isSameFile(path, output)))
    throw new InputError(`${output} is the input itself. Give OUT another name.`);
  const report = await write(input, output, merges);
  if (json) return printJson(report);
  const labelled = (label: string, lines: string[]): string[] => lines.map((line) => `${label}: ${line}`);
  print([
    ...labelled('Read', report.read),
    ...labelled('Assumed', report.assumed),
    ...labelled('Left out', report.leftOut),
    ...labelled('Note', report.notes),
    `Wrote ${output}`,
  ]);
}
