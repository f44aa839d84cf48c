import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    exclude: ['node_modules/**', 'dist/**'],
    // The default leaves one core idle, which is half of a small CI machine.
    maxWorkers: '100%',
    coverage: {
      include: ['{solver,verification,reports,cli}/**/*.ts'],
      exclude: ['**/*.{testkit,as}.ts'],
      reporter: ['text', 'html'],
    },
    // Generous on purpose: a test limit only ends a hang, and speed belongs to the benchmark.
    testTimeout: 300_000,
    hookTimeout: 300_000,
  },
});
