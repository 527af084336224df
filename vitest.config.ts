import { defineConfig } from 'vitest/config';

const OF_THE_BUILD = ['test/unit/hosts/{cli,electron}.test.ts'];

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
          exclude: OF_THE_BUILD,
        },
      },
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
