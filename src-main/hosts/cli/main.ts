import { readFileSync } from 'node:fs';
import { Command, CommanderError, InvalidArgumentError } from 'commander';
import { STUDY_IDS } from '../../../src-shared/studies/index.ts';
import { InputError } from '../../../src-shared/errors.ts';
import { appPath } from '../../service/paths.ts';
import { errorCode } from '../../store/failures.ts';
import { addStudyCommand, collect } from './flags.ts';
import { printError } from './terminal.ts';

function parsePort(text: string): number {
  if (!/^\d+$/.test(text) || Number(text) > 65535) throw new InvalidArgumentError('A port is 0 to 65535.');
  return Number(text);
}

/** Each action imports what it needs, so that no command waits for SQLite or a solver that it does not use. */
function buildProgram(): Command {
  const { version, description } = JSON.parse(readFileSync(appPath('package.json'), 'utf8'));
  const program = new Command('gridwright')
    .description(`${description}. With no command, it opens the app.`)
    .version(version)
    .exitOverride()
    .helpCommand(true)
    .argument('[FILE]', 'a .gridwright project, or any format that can be imported')
    .action(async (file?: string) => {
      if (program.args.length > 1)
        throw new InputError(`There is no command ${file}. See gridwright --help.`);
      await (await import('./app.ts')).openApp(file);
    });
  program
    .command('serve')
    .description('Serve the app to a browser on this computer, and print its URL.')
    .argument('[FILE]')
    .option('--port <N>', 'the port on 127.0.0.1 (default: any free one)', parsePort)
    .action(async (file: string | undefined, { port = 0 }: { port?: number }) => {
      await (await import('./app.ts')).serveApp(file, port);
    });
  program
    .command('convert')
    .description('Convert between formats, by their extensions.')
    .argument(
      '<IN>',
      'a project or any format that can be imported, or the word "template" for tables to fill in',
    )
    .argument('<OUT>', 'a project, a case, tables, or the drawing as .svg or .png')
    .option(
      '--merge <TABLES>',
      'merge a .csv, .xlsx or .geojson file into IN first; may be repeated',
      collect,
    )
    .option('--json', 'print one JSON object')
    .action(
      async (
        input: string,
        output: string,
        { merge = [], json = false }: { merge?: string[]; json?: boolean },
      ) => (await import('./convert.ts')).convert(input, output, merge, json),
    );
  for (const study of STUDY_IDS)
    addStudyCommand(program, study, async (request) => {
      process.exitCode = await (await import('./study.ts')).runStudy(request);
    });
  // Set last, so that the commands do not inherit it. It lets a mistyped command be named.
  return program.allowExcessArguments();
}

// A reader such as `head` may leave early, which is no failure.
process.stdout.on('error', (error) => {
  if (errorCode(error) === 'EPIPE') return;
  printError(`Cannot write the output: ${error.message}`);
  process.exit(1);
});

// The process ends by itself and not by `exit`, which would cut off output to a pipe.
buildProgram()
  .parseAsync()
  .catch((error: unknown) => {
    process.exitCode = error instanceof CommanderError ? error.exitCode : 1;
    if (error instanceof InputError) printError(error.message);
    else if (!(error instanceof CommanderError)) console.error(error);
  });
