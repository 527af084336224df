import { Menu } from 'electron';
import type { MenuItemConstructorOptions } from 'electron';
import { z } from 'zod';
import type { MenuSection } from '../../../src-shared/api.ts';

const item = z.object({
  id: z.string(),
  label: z.string(),
  accelerator: z.string().nullable(),
  enabled: z.boolean(),
});
export const menuSchema: z.ZodType<MenuSection[]> = z.array(
  z.object({ label: z.string(), items: z.array(item.nullable()) }),
);

const SEPARATOR: MenuItemConstructorOptions = { type: 'separator' };

/** The page's own menus, with what only the desktop can offer added to them. */
export function showMenu(sections: MenuSection[], choose: (id: string) => void): void {
  const isMac = process.platform === 'darwin';
  const desktopItems = new Map<string, MenuItemConstructorOptions[]>([
    ['File', [SEPARATOR, { role: isMac ? 'close' : 'quit' }]],
    // On macOS the clipboard keys reach a text field only through these roles.
    ['Edit', isMac ? [SEPARATOR, { label: 'Text', role: 'editMenu' }] : []],
    ['View', [SEPARATOR, { role: 'togglefullscreen' }]],
  ]);
  const menus = sections.map(({ label, items }): MenuItemConstructorOptions => {
    const own = items.map((each): MenuItemConstructorOptions => {
      if (!each) return SEPARATOR;
      // macOS registers every accelerator that it shows, and a plain key would then be lost to text fields.
      const shown = each.accelerator && (!isMac || /(Cmd|Command|Ctrl|Control)/.test(each.accelerator));
      return {
        // One ampersand would mark a mnemonic.
        label: each.label.replaceAll('&', '&&'),
        enabled: each.enabled,
        ...(shown && { accelerator: each.accelerator ?? undefined, registerAccelerator: false }),
        click: () => choose(each.id),
      };
    });
    return { label, submenu: [...own, ...(desktopItems.get(label) ?? [])] };
  });
  Menu.setApplicationMenu(
    Menu.buildFromTemplate(isMac ? [{ role: 'appMenu' }, ...menus, { role: 'windowMenu' }] : menus),
  );
}
