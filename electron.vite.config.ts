import { readdirSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import { svelte } from '@sveltejs/vite-plugin-svelte';
import { defineConfig } from 'electron-vite';

const inProject = (...parts: string[]): string => resolve(import.meta.dirname, ...parts);

/** `workerUrl` finds each worker by its name alone, beside whichever chunk asks for it. */
function workerEntries(): Record<string, string> {
  const paths = readdirSync(inProject('src-main'), { recursive: true, encoding: 'utf8' });
  const entries: Record<string, string> = {};
  for (const path of paths.filter((each) => each.endsWith('.worker.ts'))) {
    const name = basename(path, '.ts');
    if (name in entries) throw new Error(`Two workers are called ${name}`);
    entries[name] = inProject('src-main', path);
  }
  return entries;
}

/** The licence texts of all that a bundle holds. */
const license = { fileName: 'THIRD-PARTY-LICENSES.md' };

export default defineConfig({
  main: {
    build: {
      target: 'node22',
      license,
      // A bundle starts faster than its many modules. Native code and WebAssembly stay in their packages.
      externalizeDeps: false,
      rolldownOptions: {
        external: ['better-sqlite3', /^highs($|\/)/],
        input: {
          cli: inProject('src-main/hosts/cli/main.ts'),
          electron: inProject('src-main/hosts/electron/main.ts'),
          ...workerEntries(),
        },
        output: { entryFileNames: '[name].js', chunkFileNames: '[name]-[hash].js' },
      },
    },
  },
  preload: {
    build: {
      rolldownOptions: {
        input: { preload: inProject('src-main/hosts/electron/preload.ts') },
        // A sandboxed preload cannot be a module.
        output: { format: 'cjs', entryFileNames: '[name].cjs' },
      },
    },
  },
  renderer: {
    root: inProject('src-renderer'),
    plugins: [svelte()],
    worker: { format: 'es' },
    build: {
      minify: true,
      license,
      chunkSizeWarningLimit: 2000,
      rolldownOptions: { input: inProject('src-renderer/index.html') },
    },
  },
});
