/** In the order in which they are applied, since later tables refer to earlier ones. */
export const TABLE_KINDS = [
  'project',
  'conductors',
  'buses',
  'loads',
  'lines',
  'candidates',
  'generators',
  'sites',
  'banks',
  'shunts',
  'storage',
  'profile',
] as const;
export type TableKind = (typeof TABLE_KINDS)[number];

/** A field that a column can fill. */
export interface FieldChoice {
  id: string;
  label: string;
  /** Empty where the field has no unit. */
  units: string[];
  required: boolean;
}

export interface ColumnMatch {
  /** Null leaves the column out. */
  field: string | null;
  /** One of the field's units. Null where it has none, or where the user must choose. */
  unit: string | null;
}

/** How one table of a file is read. */
export interface TableMatch {
  /** Null leaves the table out. */
  kind: TableKind | null;
  /** For numbers stored as text. Null refuses one that reads both ways, such as 1,234. */
  decimalMark: '.' | ',' | null;
  columns: ColumnMatch[];
}

export interface TablePreview {
  /** The sheet's name, or the title above the header. */
  title: string;
  headers: string[];
  rowCount: number;
  sampleRows: string[][];
  /** The best guess. */
  match: TableMatch;
  /** The guess at the columns for each kind, for when the user picks another. */
  columnsByKind: Record<TableKind, ColumnMatch[]>;
  /** What the guess could not settle, and why. */
  ambiguities: string[];
}

export interface FilePreview {
  /** A sheet may hold several tables, one under another. */
  tables: TablePreview[];
  fields: Record<TableKind, FieldChoice[]>;
  /** What holds for the whole file, such as a guessed encoding. */
  notes: string[];
}
