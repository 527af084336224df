import { settingFields } from '../../src-shared/studies/definition.ts';
import { STUDIES } from '../../src-shared/studies/index.ts';
import type { Settings, StudyId } from '../../src-shared/studies/index.ts';
import { isProjectPath } from '../store/files.ts';

function shellWord(word: string): string {
  return /^[\p{L}\p{N}_.+/:-]+$/u.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

/** The command that asks the same question. A project has defaults of its own, so there every value is spelled out. */
export function commandOf(
  study: StudyId,
  file: string,
  settings: Settings,
  solutionFile: string | null,
): string {
  const flags = settingFields(STUDIES[study]).flatMap(({ key, flag, type, defaultValue }) => {
    const value = settings[key];
    if (type === 'boolean') return value === defaultValue ? [] : [`--${flag}`];
    if (value === defaultValue && !isProjectPath(file)) return [];
    return [value ?? 'none'].flat().flatMap((each) => [`--${flag}`, String(each)]);
  });
  const path = file.startsWith('-') ? `./${file}` : file;
  const words = ['gridwright', study, path, ...flags, ...(solutionFile ? ['--solution', solutionFile] : [])];
  return words.map(shellWord).join(' ');
}
