/** The codes of MathWorks' level 5 MAT-file format. */
export const TYPE = {
  int8: 1,
  int32: 5,
  uint32: 6,
  double: 9,
  matrix: 14,
  compressed: 15,
  utf8: 16,
  utf16: 17,
  utf32: 18,
};
export const CLASS = { cell: 1, struct: 2, char: 4, sparse: 5, double: 6, uint64: 15 };
export const HEADER_BYTES = 128;

/** MAT-files have no comments, so a struct of this name holds what `%column_names%` would say. */
export const COLUMN_NAMES = 'column_names';
