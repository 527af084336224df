const [TAB, NEWLINE, SPACE, HASH, PERCENT, PLUS, COMMA, MINUS, DOT, ZERO, NINE, SEMICOLON, CLOSE] =
  Array.from('\t\n #%+,-.09;]', (character) => character.charCodeAt(0));
/** Whole numbers below 2^53 and powers of ten up to 10^22 are exact, so their quotient is rounded once. */
const POWERS_OF_TEN = Array.from({ length: 16 }, (_, power) => Number(`1e${power}`));
const OTHER_NUMBER = /(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?|Inf/y;
const WIDEST_ROW = 1024;

const scratch: number[] = [0.5];

/**
 * The fast path for the bulk of a case: a matrix row of plain numbers, which is added to `rows`.
 * Returns the place of the character that ends the row, or -1 where it takes the full parser.
 */
export function scanNumericRow(source: string, start: number, rows: unknown[]): number {
  let at = start;
  let count = 0;
  let code = source.charCodeAt(at);
  while (count < WIDEST_ROW) {
    const afterNumber = at;
    while (code === SPACE || code === TAB) code = source.charCodeAt(++at);
    if (code === COMMA && count) {
      do code = source.charCodeAt(++at);
      while (code === SPACE || code === TAB);
    }
    if (code === SEMICOLON || code === NEWLINE || code === CLOSE || code === PERCENT || code === HASH) {
      if (!count) return -1;
      rows.push(scratch.slice(0, count));
      return at;
    }
    if (count && at === afterNumber) return -1;
    const negative = code === MINUS;
    if (negative || code === PLUS) code = source.charCodeAt(++at);
    const first = at;
    let value = 0;
    for (; code >= ZERO && code <= NINE; code = source.charCodeAt(++at)) value = value * 10 + (code - ZERO);
    let digits = at - first;
    if (code === DOT) {
      const point = at;
      for (code = source.charCodeAt(++at); code >= ZERO && code <= NINE; code = source.charCodeAt(++at))
        value = value * 10 + (code - ZERO);
      digits += at - point - 1;
      if (digits < POWERS_OF_TEN.length) value /= POWERS_OF_TEN[at - point - 1];
    }
    if (!digits || digits >= POWERS_OF_TEN.length || (code > SEMICOLON && code !== CLOSE)) {
      OTHER_NUMBER.lastIndex = first;
      if (!OTHER_NUMBER.test(source)) return -1;
      at = OTHER_NUMBER.lastIndex;
      value = source[first] === 'I' ? Infinity : Number(source.slice(first, at));
      code = source.charCodeAt(at);
    }
    scratch[count++] = negative ? -value : value;
  }
  return -1;
}
