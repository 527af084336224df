/**
 * Where the worker entry `name.worker.ts` is, given the `import.meta.url` of a module in its folder.
 * Node runs the source as it is in tests, and the build puts every entry and chunk in one folder.
 */
export function workerUrl(name: string, siblingUrl: string): URL {
  return new URL(`./${name}.worker${siblingUrl.endsWith('.ts') ? '.ts' : '.js'}`, siblingUrl);
}
