import { build } from 'vite';

/** Node 20 does not run TypeScript, and every file that the emulated guest opens costs it time. */
export default async function bundleGuestPrograms(): Promise<void> {
  await build({
    configFile: false,
    logLevel: 'warn',
    publicDir: false,
    build: {
      ssr: true,
      outDir: 'dist/lab',
      target: 'node20',
      rolldownOptions: {
        input: [
          'e2e/lab/guest/exercise-drive.ts',
          'e2e/lab/guest/read-only.ts',
          'e2e/lab/guest/attach-simulator.ts',
          'e2e/lab/guest/drive-page.ts',
        ],
      },
    },
  });
}
