// Read by `npm run package`, which first gathers the app in dist/app.
export default {
  appId: 'app.gridwright',
  directories: { app: 'dist/app', output: 'dist/installers', buildResources: 'resources/icons' },
  icon: 'resources/icons/icon.png',
  // The native module, the WebAssembly and the workers' entries must all be real files.
  asar: false,
  // The packages are staged already, and one prebuilt SQLite serves both Node and Electron.
  beforeBuild: () => false,
  files: [
    '**/*',
    { from: 'node_modules', to: 'node_modules', filter: ['**/*', '!better-sqlite3/{deps,src}/**'] },
  ],
  electronFuses: {
    runAsNode: false,
    enableNodeOptionsEnvironmentVariable: false,
    enableNodeCliInspectArguments: false,
    grantFileProtocolExtraPrivileges: false,
    resetAdHocDarwinSignature: true,
  },
  fileAssociations: [
    { ext: 'gridwright', name: 'Gridwright project', mimeType: 'application/x-gridwright', role: 'Editor' },
  ],
  win: { target: 'nsis' },
  // electron-builder registers file types only for an install for all users.
  nsis: { oneClick: false, perMachine: true, allowToChangeInstallationDirectory: true },
  mac: { target: 'dmg', category: 'public.app-category.productivity' },
  linux: { target: 'AppImage', category: 'Science' },
};
