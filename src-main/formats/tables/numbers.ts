import { InputError } from '../../../src-shared/errors.ts';
import { quoted } from '../faults.ts';

type Mark = '.' | ',';

const FORMS: Record<Mark, RegExp> = {
  '.': /^[-+]?((\d+|[1-9]\d{0,2}([, ']\d{3})+|[1-9]\d?(,\d\d)+,\d{3})(\.\d*)?|\.\d+)(e[-+]?\d+)?$/i,
  ',': /^[-+]?((\d+|[1-9]\d{0,2}([. ']\d{3})+)(,\d*)?|,\d+)(e[-+]?\d+)?$/i,
};
const LONGEST = 60;

/** What the text means with a decimal point, and with a decimal comma. NaN where it means nothing. */
function readings(text: string): Record<Mark, number> {
  const plain = text
    .slice(0, LONGEST + 1)
    .replace(/[\uff01-\uff5e]/g, (fullWidth) => fullWidth.normalize('NFKC'))
    .replace(/^[−–]/, '-')
    .replace(/^\((.*)\)$/, '-$1')
    .replace(/^([\d.,]+)-$/, '-$1')
    .replace(/\s/g, ' ')
    .replaceAll('’', "'");
  const as = (mark: Mark): number => {
    if (text.length > LONGEST || !FORMS[mark].test(plain)) return NaN;
    return Number(mark === '.' ? plain.replace(/[, ']/g, '') : plain.replace(/[. ']/g, '').replace(',', '.'));
  };
  return { '.': as('.'), ',': as(',') };
}

export function looksNumeric(text: string): boolean {
  return Object.values(readings(text)).some((value) => !Number.isNaN(value));
}

/** The marks that these texts prove, and one text that could be read with either. */
export function decimalEvidence(texts: Iterable<string>): { marks: Mark[]; twoWays: string | null } {
  const marks = new Set<Mark>();
  let twoWays: string | null = null;
  for (const text of texts) {
    if (!/[.,]/.test(text)) continue;
    const { '.': point, ',': comma } = readings(text);
    if (Number.isNaN(point) !== Number.isNaN(comma)) marks.add(Number.isNaN(point) ? ',' : '.');
    else if (!Number.isNaN(point) && !twoWays?.includes(',')) twoWays = text;
  }
  return { marks: [...marks], twoWays };
}

export function twoWaysMessage(text: string): string {
  const { '.': point, ',': comma } = readings(text);
  return `${quoted(text)} may be ${point} or ${comma}, and the other numbers do not show which. Choose the decimal mark, or write a fourth decimal or no thousands mark.`;
}

export function parseNumber(text: string, mark: Mark | null): number {
  if (/^-?\d{1,15}$/.test(text)) return Number(text);
  if (/^[-+]?(inf(inity)?|∞)$/i.test(text)) return text.startsWith('-') ? -Infinity : Infinity;
  const found = readings(text);
  const values = [...new Set(Object.values(found).filter((value) => !Number.isNaN(value)))];
  if (values.length === 1) return values[0];
  if (!values.length) throw new InputError(`${quoted(text)} is not a number.`);
  if (!mark) throw new InputError(twoWaysMessage(text));
  return found[mark];
}
