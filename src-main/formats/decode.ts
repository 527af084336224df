import { isUtf8 } from 'node:buffer';
import { analyse } from 'chardet';
import type { ImportSummary } from '../../src-shared/api.ts';
import { InputError } from '../../src-shared/errors.ts';
import { quoted } from './faults.ts';
import { checkFileSize } from './limits.ts';

const SAMPLE_BYTES = 4096;

/** Text with `\n` line ends, however it was saved. A guess at a code page goes into the summary. */
export function decodeText(bytes: Uint8Array, summary: ImportSummary): string {
  checkFileSize(bytes);
  let text = decodeUnicode(bytes, summary);
  if (text === null) {
    const codePage = guessCodePage(bytes);
    text = new TextDecoder(codePage).decode(bytes);
    const example = /[\p{L}]{0,15}[^\0-\x7f][\p{L}]{0,15}/u.exec(around(text, text.search(/[^\0-\x7f]/)));
    summary.assumed.push(
      `The file does not name its encoding, and was read as ${codePage}. ` +
        `If ${quoted(example?.[0] ?? '')} looks wrong, save the file as UTF-8.`,
    );
  }
  // DOS tools end a file with Ctrl-Z, and some transfers pad it with zeros.
  let end = text.length;
  while (end && '\0\x1a'.includes(text[end - 1])) end--;
  text = text.slice(text.startsWith('\ufeff') ? 1 : 0, end);
  const zeroAt = text.indexOf('\0');
  if (zeroAt >= 0)
    throw new InputError(
      `This is not a text file, or it is damaged: a zero byte follows ${quoted(text.slice(Math.max(0, zeroAt - 20), zeroAt))}.`,
    );
  if (!/\S/.test(text)) throw new InputError('The file is empty.');
  return text.includes('\r') ? withUnixLineEnds(text) : text;
}

function around(text: string, at: number): string {
  return text.slice(Math.max(0, at - 15), at + 16);
}

/** Works on bytes, since a replacement in a string needs memory for every match. */
function withUnixLineEnds(text: string): string {
  const bytes = Buffer.from(text);
  let length = 0;
  for (let at = 0; at < bytes.length; at++) {
    if (bytes[at] !== 13) bytes[length++] = bytes[at];
    else if (bytes[at + 1] !== 10 && !(bytes[at + 1] === 13 && bytes[at + 2] === 10 && bytes[at + 3] !== 10))
      bytes[length++] = 10;
  }
  return bytes.toString('utf8', 0, length);
}

function decodeUnicode(bytes: Uint8Array, summary: ImportSummary): string | null {
  const [a, b, c, d] = bytes;
  if ((a === 0xff && b === 0xfe && c === 0 && d === 0) || (a === 0 && b === 0 && c === 0xfe && d === 0xff))
    throw new InputError('The file is in UTF-32. Save it as UTF-8.');
  const sample = bytes.subarray(0, SAMPLE_BYTES);
  const zerosAt = (parity: number): number => sample.filter((byte, at) => !byte && at % 2 === parity).length;
  const [even, odd] = [zerosAt(0), zerosAt(1)];
  const mostly = (some: number, others: number): boolean => some > sample.length / 8 && some > 8 * others;
  if ((a === 0xff && b === 0xfe) || mostly(odd, even)) return new TextDecoder('utf-16le').decode(bytes);
  if ((a === 0xfe && b === 0xff) || mostly(even, odd)) return new TextDecoder('utf-16be').decode(bytes);
  const text = new TextDecoder().decode(bytes);
  if (isUtf8(bytes)) return text;
  // Text in a code page hardly ever holds a valid sequence, let alone more valid than broken ones.
  const others =
    text
      .slice(Math.max(0, text.search(/[^\0-\x7f]/)))
      .slice(0, 64 * SAMPLE_BYTES)
      .match(/[^\0-\x7f]/g) ?? [];
  const broken = others.filter((character) => character === '\ufffd').length;
  if (!(a === 0xef && b === 0xbb) && 3 * broken > others.length) return null;
  summary.assumed.push('The file is UTF-8 with a few damaged characters, which were read as \ufffd.');
  return text;
}

const OTHER_SCRIPTS: Partial<Record<string, string>> = {
  'windows-1251': 'windows-1251',
  'windows-1253': 'windows-1253',
  'ISO-8859-7': 'windows-1253',
  'windows-1256': 'windows-1256',
  'ISO-8859-8': 'windows-1255',
  'windows-1255': 'windows-1255',
  Shift_JIS: 'shift_jis',
  GB18030: 'gb18030',
  Big5: 'big5',
  'EUC-KR': 'euc-kr',
};

/** Grid files are nearly all digits, so only their words that are not ASCII are put to the detector. */
function guessCodePage(bytes: Uint8Array): string {
  const first = bytes.findIndex((byte) => byte > 0x7f);
  const sample = Buffer.from(bytes.subarray(Math.max(0, first - 20), first + 64 * SAMPLE_BYTES));
  // In Shift JIS, a sign such as \ or _ may be the second byte of a letter.
  const allWords = sample.toString('latin1').match(/(?:[A-Za-z\x80-\xff]|(?<=[\x80-\xff])[@-~])+/g) ?? [];
  const words = allWords.filter((word) => /[\x80-\xff]/.test(word)).join(' ');
  const accented = words.replace(/[^\x80-\xff]/g, '').length;
  if (/[\x80-\xff]{3}/.test(words) && accented > words.replace(/[^A-Za-z]/g, '').length) {
    const foreign = Buffer.from(words, 'latin1');
    const readAs = (codePage: string): string => new TextDecoder(codePage).decode(foreign);
    const [best] = analyse(foreign).filter(({ name }) => OTHER_SCRIPTS[name]);
    if (best?.confidence > 50 && accented > 60) return OTHER_SCRIPTS[best.name] ?? best.name;
    // A few names are too little for the detector, but alphabets keep their letters in the top quarter.
    if (words.replace(/[^\xc0-\xff]/g, '').length > 0.85 * accented)
      return (best?.confidence > 10 && OTHER_SCRIPTS[best.name]) || 'windows-1251';
    if (/[\x81-\x9f]/.test(words) && !readAs('shift_jis').includes('\ufffd')) return 'shift_jis';
    return /^[\p{Script=Hangul}\w ]+$/u.test(readAs('euc-kr')) ? 'euc-kr' : 'gb18030';
  }
  // These bytes are letters in Central Europe, but signs such as ³ and £, which no word holds, in the West.
  const isCentral = /[\x8d\x8f\x9d\xa3\xa5\xaf\xb3\xb9\xbc\xbe][a-z\xe0-\xff]/.test(words);
  return isCentral ? 'windows-1250' : 'windows-1252';
}
