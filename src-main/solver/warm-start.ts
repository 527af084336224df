import type { Basis } from 'highs';
import type { Model } from './model.ts';

const AT_LOWER = 0;
const BASIC = 1;

function byName(names: readonly string[], statuses: ArrayLike<number>): Map<string, number> {
  const found = new Map<string, number>();
  names.forEach((name, at) => found.set(name, statuses[at]));
  return found;
}

/**
 * The last basis of a series of similar linear programs. Rows and columns are matched by name, so some
 * may come and go. HiGHS mends a basis that has too many or too few members.
 */
export class WarmStart {
  private last: { columns: Map<string, number>; rows: Map<string, number> } | null = null;

  remember({ columns, rows }: Model, { colStatus, rowStatus }: Basis): void {
    this.last = { columns: byName(columns.names, colStatus), rows: byName(rows.names, rowStatus) };
  }

  /** Takes in the basis of a program that will be one block of the next. */
  include(part: WarmStart, rename: (name: string) => string): void {
    if (!part.last) return;
    this.last ??= { columns: new Map(), rows: new Map() };
    for (const kind of ['columns', 'rows'] as const)
      for (const [name, status] of part.last[kind]) this.last[kind].set(rename(name), status);
  }

  basisFor({ columns, rows }: Model): Basis | null {
    const { last } = this;
    return (
      last && {
        colStatus: Int32Array.from(columns.names, (name) => last.columns.get(name) ?? AT_LOWER),
        rowStatus: Int32Array.from(rows.names, (name) => last.rows.get(name) ?? BASIC),
      }
    );
  }
}
