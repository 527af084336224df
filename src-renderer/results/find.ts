import type { ElementRef } from '../../src-shared/elements.ts';
import { reveal } from '../canvas/navigate.ts';
import { attempt } from '../state/notices.svelte.ts';
import { results } from '../state/results.svelte.ts';

/** Draws the result, after the outage if there is one, and finds the elements on it. */
export function findInResult({
  elements,
  without,
}: {
  elements: ElementRef[];
  without?: ElementRef | null;
}): void {
  void attempt(async () => {
    const drawn = results.draw(without ?? null);
    reveal(elements);
    await drawn;
  });
}
