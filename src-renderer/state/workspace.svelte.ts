import type { FileRequest, ImportSummary } from '../../src-shared/api.ts';
import { keyOf, keysOf } from '../../src-shared/drawing/refs.ts';
import type { EditableTable } from '../../src-shared/editing/fields.ts';
import type { ElementRef } from '../../src-shared/elements.ts';
import { STUDY_IDS } from '../../src-shared/studies/index.ts';
import type { FilePreview, TableMatch } from '../../src-shared/table-import.ts';

export type Tool =
  | 'select'
  | 'pan'
  | 'bus'
  | 'line'
  | 'candidate'
  | 'transformer'
  | 'load'
  | 'generator'
  | 'site'
  | 'bank'
  | 'shunt'
  | 'three-winding'
  | 'series'
  | 'tie'
  | 'move-map'
  | 'scale-map';

export type DockTab = 'results' | 'tables' | 'catalogues' | 'scenarios' | 'storage' | 'problems';

export type Dialog =
  | { type: 'welcome' | 'palette' | 'shortcuts' }
  | { type: 'file'; request: FileRequest; answer(path: string | null): void }
  | { type: 'imported'; summary: ImportSummary }
  | {
      type: 'tables';
      name: string;
      preview: FilePreview;
      matches: TableMatch[];
      /** Why the last try failed. */
      faults: string[];
      answer(reply: { merge: boolean; matches: TableMatch[] } | null): void;
    }
  | {
      type: 'question';
      title: string;
      message: string;
      /** The last is the main one. */
      buttons: string[];
      input?: { label: string; value: string };
      answer(reply: { button: string; text: string } | null): void;
    };

/** What the user is looking at and holding. None of it is saved. */
class Workspace {
  tool = $state<Tool>('select');
  selection = $state.raw<readonly ElementRef[]>([]);
  selected = $derived(keysOf(this.selection));
  study = $state(STUDY_IDS[0]);
  /** Null while the dock is folded away. */
  dock = $state<DockTab | null>(null);
  table = $state<EditableTable>('buses');
  catalogue = $state<EditableTable>('conductors');
  storageTable = $state<EditableTable>('storageSites');
  dialog = $state.raw<Dialog | null>(null);
  colouring = $state<'flow' | 'levels'>('flow');
  suggesting = $state(false);
  /** The routes that would be added, as pairs of bus ids. */
  suggested = $state.raw<readonly [number, number][]>([]);
  layingOut = $state(false);

  add(refs: readonly ElementRef[]): void {
    this.selection = [...this.selection, ...refs.filter((ref) => !this.selected.has(keyOf(ref)))];
  }

  toggle(refs: readonly ElementRef[]): void {
    const keys = keysOf(refs);
    if (refs.some((ref) => !this.selected.has(keyOf(ref)))) this.add(refs);
    else this.selection = this.selection.filter((ref) => !keys.has(keyOf(ref)));
  }

  ask(
    question: Omit<Dialog & { type: 'question' }, 'type' | 'answer'>,
  ): Promise<{ button: string; text: string } | null> {
    return new Promise((answer) => (this.dialog = { type: 'question', ...question, answer }));
  }
}

export const workspace = new Workspace();
