import { ELEMENT_TABLES } from '../../src-shared/editing/edit.ts';
import { describeElement } from '../../src-shared/elements.ts';
import type { ElementRef } from '../../src-shared/elements.ts';
import type { Network } from '../../src-shared/network.ts';
import { capitalize } from '../../src-shared/text.ts';

const wordsOf = (text: string): string[] => text.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? [];

export interface Entry<T> {
  item: T;
  title: string;
  words: string[];
}

export function entryOf<T>(item: T, title: string): Entry<T> {
  return { item, title, words: wordsOf(title) };
}

export function elementEntries(network: Network): Entry<ElementRef>[] {
  return ELEMENT_TABLES.flatMap((table) =>
    network[table].map(({ id }) =>
      entryOf({ table, id }, capitalize(describeElement(network, { table, id }))),
    ),
  );
}

/**
 * Each word of the query must start a word of the entry. Whole words rank first, then entries that begin
 * as the query does, so that "bus 3" finds the bus before "Undo move bus 3", and then the given order.
 */
export function search<T>(entries: readonly Entry<T>[], query: string): Entry<T>[] {
  const wanted = wordsOf(query);
  const wholeWords = ({ words }: Entry<T>): number => wanted.filter((word) => words.includes(word)).length;
  const beginsAlike = ({ words }: Entry<T>): number =>
    Number(!wanted.length || words[0].startsWith(wanted[0]));
  return entries
    .filter(({ words }) => wanted.every((start) => words.some((word) => word.startsWith(start))))
    .sort((a, b) => wholeWords(b) - wholeWords(a) || beginsAlike(b) - beginsAlike(a));
}
