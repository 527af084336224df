import { defineConfig } from 'vitest/config';

const OF_THE_BUILD = ['test/unit/hosts/{cli,electron}.test.ts'];

const HOSTILE = ['test/unit/formats/hostile.test.ts', 'test/unit/store/refusals.test.ts'];

const common = {
  testTimeout: 120_000,
  // Node runs the source itself, as worker threads must, and hot loops keep their speed.
  experimental: { viteModuleRunner: false },
};

export default defineConfig({
  test: {
    ...common,
    projects: [
      {
        test: {
          ...common,
          name: 'source',
          include: ['test/unit/**/*.test.ts', 'test/conformance/**/*.test.ts'],
          exclude: [...OF_THE_BUILD, ...HOSTILE],
        },
      },
      // An input that makes a reader's heap swell ends this project's process, and so fails its tests.
      { test: { ...common, name: 'capped', include: HOSTILE, execArgv: ['--max-old-space-size=768'] } },
      {
        test: {
          ...common,
          name: 'build',
          include: OF_THE_BUILD,
          globalSetup: 'test/support/platform/built.ts',
        },
      },
    ],
  },
});
