import type { ImportSummary } from '../../../src-shared/api.ts';
import { InputError } from '../../../src-shared/errors.ts';
import type { Network } from '../../../src-shared/network.ts';
import { checkExportable, exportFile, importFile } from '../../service/exchange.ts';
import { withCatalogue } from '../../service/resources.ts';
import { isProjectPath, isSameFile } from '../../store/files.ts';
import { print, printJson } from './terminal.ts';

type Report = ImportSummary & { notes: string[] };

/** `imported` is null where the input is itself a project. */
async function throughProject(input: string, imported: Network | null, output: string): Promise<string[]> {
  const { ProjectFile } = await import('../../store/project-file.ts');
  const project = imported ? ProjectFile.inMemory(withCatalogue(imported)) : ProjectFile.copyInMemory(input);
  try {
    // Reading the network also checks it, so no project is written that would not open.
    const network = project.network();
    if (!isProjectPath(output)) return await exportFile(output, network, null);
    project.writeCopy(output);
    return [];
  } finally {
    project.close();
  }
}

async function write(input: string, output: string): Promise<Report> {
  if (isProjectPath(input))
    return { read: [], assumed: [], leftOut: [], notes: await throughProject(input, null, output) };
  const { network, summary } = await importFile(input);
  const notes = isProjectPath(output)
    ? throughProject(input, network, output)
    : exportFile(output, network, null);
  return { ...summary, notes: await notes };
}

export async function convert(input: string, output: string, json: boolean): Promise<void> {
  if (isSameFile(input, output))
    throw new InputError(`${output} is the input itself. Give OUT another name.`);
  if (!isProjectPath(output)) checkExportable(output);
  const report = await write(input, output);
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
