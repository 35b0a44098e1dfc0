import { svelte } from '@sveltejs/vite-plugin-svelte';
import { defineConfig } from 'vitest/config';
import { isolatedWebApp } from './hosting/isolated-web-app.ts';
import { staticHost } from './hosting/static-host.ts';

// `vite build` makes the page, with `--mode iwa` its signed bundle too, and with `--ssr` the command line.
export default defineConfig(({ command, isSsrBuild }) => ({
  base: './',
  // A build would list some 130 files, ahead of the address that `npm start` is run for.
  logLevel: command === 'build' ? 'warn' : 'info',
  plugins: [svelte({ configFile: false }), staticHost(), isolatedWebApp()],
  publicDir: isSsrBuild ? false : 'src/public',
  ssr: { noExternal: ['valibot'] },
  worker: { format: 'es' },
  build: isSsrBuild
    ? { outDir: 'dist/cli', target: 'node20', rolldownOptions: { input: { uascope: 'cli/main.ts' } } }
    : { outDir: 'dist/page', assetsInlineLimit: 0, rolldownOptions: { checks: { bundlerTimings: false } } },
  test: {
    projects: [
      {
        extends: true,
        test: { name: 'unit', include: ['{worker,cli,src}/**/*.test.ts'], testTimeout: 60_000 },
      },
      {
        test: {
          name: 'corpus',
          include: ['e2e/corpus/*.test.ts'],
          testTimeout: 120_000,
          hookTimeout: 120_000,
        },
      },
      {
        test: {
          name: 'lab',
          include: ['e2e/lab/*.test.ts'],
          globalSetup: 'e2e/lab/bundle-guest.ts',
          fileParallelism: false,
          testTimeout: 120_000,
          // A hook boots the guest, which has a deadline of its own.
          hookTimeout: 0,
        },
      },
    ],
  },
}));
