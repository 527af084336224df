export type Step = { field: string } | { bracket: '(' | '{'; subscripts: Expression[] };

/** A variable or function with what follows it, such as `mpc.bus(:, PD)`. */
export interface Reference {
  kind: 'reference';
  name: string;
  steps: Step[];
}

export interface List {
  kind: 'list';
  bracket: '[' | '{';
  rows: (number[] | Expression[])[];
  lines: number[];
}

export type Expression =
  | Reference
  | List
  | { kind: 'number'; value: number }
  | { kind: 'string'; text: string }
  /** A lone `:`, and `end`, in a subscript. */
  | { kind: 'all' | 'last' }
  | { kind: 'unary'; operator: string; operand: Expression }
  | { kind: 'binary'; operator: string; left: Expression; right: Expression }
  | { kind: 'range'; from: Expression; step: Expression | null; to: Expression };

export type Statement = { line: number } & (
  | { kind: 'assign'; target: Reference; value: Expression; columnNames: string[] | undefined }
  /** `[A, ~, C] = f`, with null for `~`. */
  | { kind: 'assign-many'; names: (string | null)[]; value: Expression }
  | { kind: 'if'; arms: { condition: Expression | null; body: Statement[] }[] }
  | { kind: 'call'; name: string }
  | { kind: 'return' }
);

export interface Program {
  /** Null for a script. */
  header: { name: string; outputs: string[] } | null;
  body: Statement[];
}
