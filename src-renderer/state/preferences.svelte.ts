import { MediaQuery } from 'svelte/reactivity';
import { api } from '../service/transport.ts';
import { attempt } from './notices.svelte.ts';

const DEFAULTS = {
  theme: 'system',
  studiesWidth: 256,
  inspectorWidth: 264,
  dockHeight: Math.max(248, Math.round(0.29 * innerHeight)),
  studiesOpen: true,
  inspectorOpen: true,
  snap: false,
  minimap: true,
  liveFlow: true,
};

type Values = typeof DEFAULTS;
export type Switch = { [K in keyof Values]: Values[K] extends boolean ? K : never }[keyof Values];

const systemDark = new MediaQuery('prefers-color-scheme: dark');

class Preferences {
  values = $state({ ...DEFAULTS });
  dark = $derived(this.values.theme === 'system' ? systemDark.current : this.values.theme === 'dark');

  async load(): Promise<void> {
    const stored = Object.entries(await api.preferences());
    const usable = stored.filter(([key, value]) => typeof value === typeof DEFAULTS[key as keyof Values]);
    Object.assign(this.values, Object.fromEntries(usable));
  }

  set<K extends keyof Values>(key: K, value: Values[K]): void {
    this.values[key] = value;
    void attempt(() => api.setPreference({ key, value }));
  }
}

export const preferences = new Preferences();
