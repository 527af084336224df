import type { MenuSection } from '../../src-shared/api.ts';
import { DRAWING_ID } from '../canvas/navigate.ts';
import { workspace } from '../state/workspace.svelte.ts';
import { chordOf, invoke, IS_MAC, isEnabled } from './action.ts';
import type { Action, ActionSection } from './action.ts';
import { drawActions } from './draw.ts';
import { ARROW_ACTIONS, editActions } from './edit.svelte.ts';
import { fileActions } from './file.ts';
import { studyActions } from './study.ts';
import { HELP_ACTIONS, STEP_BACK, viewActions } from './view.ts';

/** The menu of macOS takes every key that it shows, and text fields and tables need these. */
const TEXT_KEYS = /^Mod\+(Shift\+)?[ACVXZ]$/;

function acceleratorOf({ keys }: Action): string | null {
  if (!keys || (IS_MAC && TEXT_KEYS.test(keys[0]))) return null;
  return keys[0] === '+' ? 'Plus' : keys[0].replace('Mod', 'CmdOrCtrl');
}

class Registry {
  menus: ActionSection[] = $derived([
    { label: 'File', items: fileActions() },
    { label: 'Edit', items: editActions() },
    { label: 'Draw', items: drawActions() },
    { label: 'View', items: viewActions() },
    { label: 'Study', items: studyActions() },
    { label: 'Help', items: HELP_ACTIONS },
  ]);

  readonly keysOnly: ActionSection = { label: 'On the drawing', items: [...ARROW_ACTIONS, STEP_BACK] };

  all: Action[] = $derived(
    [...this.menus, this.keysOnly].flatMap(({ items }) => items.filter((item) => item !== null)),
  );

  get(id: string): Action {
    const action = this.all.find((each) => each.id === id);
    if (!action) throw new Error(`There is no action ${id}`);
    return action;
  }

  nativeMenu(): MenuSection[] {
    const describe = (action: Action): MenuSection['items'][number] => ({
      id: action.id,
      label: action.checked?.() ? `${action.label} ✓` : action.label,
      accelerator: acceleratorOf(action),
      enabled: isEnabled(action),
    });
    return this.menus.map(({ label, items }) => ({
      label,
      items: items.map((item) => item && describe(item)),
    }));
  }

  handleKey(event: KeyboardEvent): void {
    const target = event.target as HTMLElement;
    if (event.defaultPrevented || workspace.dialog || target.closest('[role=menu]')) return;
    const chord = chordOf(event);
    const action = this.all.find(({ keys }) => keys?.includes(chord));
    if (!action) return;
    const typing =
      target.matches('textarea, input:not([type=checkbox], [type=radio], [type=range])') ||
      (target.matches('select') && !chord.startsWith('Mod'));
    const copyingText =
      chord === 'Mod+C' && target.id !== DRAWING_ID && getSelection()?.isCollapsed === false;
    if (
      action.scope === 'drawing'
        ? target.id !== DRAWING_ID
        : (typing && action.scope !== 'everywhere') || copyingText
    )
      return;
    event.preventDefault();
    invoke(action);
  }
}

export const registry = new Registry();
