import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/unit/**/*.test.ts', 'test/conformance/**/*.test.ts'],
    testTimeout: 120_000,
    // Node runs the source itself, as worker threads must, and hot loops keep their speed.
    experimental: { viteModuleRunner: false },
  },
});
