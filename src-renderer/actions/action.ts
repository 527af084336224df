import { attempt } from '../state/notices.svelte.ts';

/** One thing the user can do. Menus, buttons, keys, the palette and the shortcut sheet all come from these. */
export interface Action {
  id: string;
  label: string;
  /** Such as `Mod+Shift+Z`, where Mod is Ctrl or ⌘. The first is the one shown. */
  keys?: string[];
  /** Where its keys work: also in text fields, or only on the drawing. By default, outside text fields. */
  scope?: 'everywhere' | 'drawing';
  enabled?(): boolean;
  checked?(): boolean;
  run(): unknown;
}

export interface ActionSection {
  label: string;
  /** Null is a separator. */
  items: (Action | null)[];
}

export const IS_MAC = navigator.userAgent.includes('Mac OS');
const KEY_NAMES: Record<string, string> = {
  Mod: IS_MAC ? '⌘' : 'Ctrl',
  Alt: IS_MAC ? '⌥' : 'Alt',
  Escape: 'Esc',
  Delete: 'Del',
  ArrowUp: '↑',
  ArrowDown: '↓',
  ArrowLeft: '←',
  ArrowRight: '→',
};

export function isEnabled(action: Action): boolean {
  return action.enabled?.() ?? true;
}

export function invoke(action: Action): void {
  if (isEnabled(action)) void attempt(() => action.run());
}

export function keyCaps({ keys }: Pick<Action, 'keys'>): string[] {
  return keys?.[0].split(/\+(?=.)/).map((key) => KEY_NAMES[key] ?? key) ?? [];
}

/** The pressed keys, written as actions write them. */
export function chordOf({ key, ctrlKey, metaKey, altKey, shiftKey }: KeyboardEvent): string {
  // Shift is how some layouts reach a sign or a digit, so it counts only with letters and named keys.
  const shifted = shiftKey && /^[a-z]/i.test(key);
  return [
    (ctrlKey || metaKey) && 'Mod',
    altKey && 'Alt',
    shifted && 'Shift',
    key.length === 1 ? key.toUpperCase() : key,
  ]
    .filter(Boolean)
    .join('+');
}
