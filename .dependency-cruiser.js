/** Each folder of src-main may import only from the layers below its own. */
const LAYERS = [
  ['hosts'],
  ['service'],
  ['studies', 'formats', 'store'],
  ['formulations'],
  ['solver', 'flow'],
  ['numerics'],
];

const inMain = (folders) => `^src-main/(${folders.join('|')})/`;
const rule = (name, from, to) => ({ name, severity: 'error', from, to });

const layerRules = LAYERS.flatMap((layer, depth) =>
  layer.flatMap((folder) => {
    const barred = LAYERS.slice(0, depth + 1)
      .flat()
      .filter((other) => other !== folder);
    return barred.length > 0
      ? [rule(`${folder}-imports-downwards`, { path: inMain([folder]) }, { path: inMain(barred) })]
      : [];
  }),
);

export default {
  forbidden: [
    ...layerRules,
    rule('every-folder-has-a-layer', {}, { path: '^src-main/[^/]+/', pathNot: inMain(LAYERS.flat()) }),
    rule('shared-stands-alone', { path: '^src-shared/' }, { path: '^src-(main|renderer)/' }),
    rule('renderer-imports-only-shared', { path: '^src-renderer/' }, { path: '^src-main/' }),
    rule('main-has-no-renderer', { path: '^src-main/' }, { path: '^src-renderer/' }),
    rule('no-node-in-the-page', { path: '^src-(shared|renderer)/' }, { dependencyTypes: ['core'] }),
    rule('no-tests-in-the-source', { path: '^src-' }, { path: '^test/' }),
    rule(
      'electron-only-in-its-host',
      { pathNot: '^src-main/hosts/electron/' },
      { path: 'node_modules/electron/' },
    ),
    rule(
      'sqlite-only-in-the-store',
      { pathNot: inMain(['store']) },
      { path: 'node_modules/better-sqlite3/' },
    ),
    rule(
      'no-cycles',
      { path: '^src-(main|shared)/' },
      { circular: true, viaOnly: { dependencyTypesNot: ['type-only'] } },
    ),
    rule('no-missing-imports', {}, { couldNotResolve: true }),
  ],
  options: {
    doNotFollow: { path: 'node_modules' },
    tsPreCompilationDeps: true,
    enhancedResolveOptions: {
      exportsFields: ['exports'],
      conditionNames: ['svelte', 'import', 'node', 'default', 'types'],
      mainFields: ['module', 'main', 'types'],
    },
  },
};
