import { readFileSync } from 'node:fs';
import type { Browser, Page } from '@playwright/test';
import { openDrive, showView } from '../browser/journey.ts';
import type { Machine, Serial } from './machine.ts';
import { Comparison, type Target } from './table.ts';

const STEP_MS = 180_000;
const LOAD_MS = 20_000;
const LOAD_TRIES = 3;
const SLOW = { jobs: 'e2e/bench/jobs/slow.fio', target: { least: 0.9, most: 1.15 } };
const FAST_JOBS = 'e2e/bench/jobs/fast.fio';
const COLD_JOBS = 'e2e/bench/jobs/cold.fio';
const PAGE_TARGET = { least: 0.95 };

interface Case {
  name: string;
  serial: Serial;
  jobs: string;
  /** A case without one is not run from the page. */
  target?: Target;
  /** A function of guest.sh that the command line is run through. */
  through?: [string];
}

const CASES: Case[] = [
  { name: '10 ms, high speed on EHCI', serial: 'SLOWEHCI', ...SLOW },
  { name: '10 ms, high speed on xHCI', serial: 'SLOWHIGH', ...SLOW },
  { name: '10 ms, SuperSpeed', serial: 'SLOWSUPER', ...SLOW },
  { name: 'No latency, SuperSpeed', serial: 'FAST', jobs: FAST_JOBS, target: { least: 1 } },
  { name: "The same on libusb's transfers", serial: 'FAST', jobs: FAST_JOBS, through: ['through_libusb'] },
  { name: '10 ms, high speed on EHCI', serial: 'SLOWEHCI', jobs: COLD_JOBS },
  { name: '10 ms, SuperSpeed', serial: 'SLOWSUPER', jobs: COLD_JOBS },
];

type Jobs = { jobname: string; read: { iops: number } }[];
const jobsOf = (json: string) => (JSON.parse(json) as { jobs: Jobs }).jobs;

/** The relay into the guest can lose one of the connections that a page opens at once. */
async function load(page: Page, url: string): Promise<void> {
  page.on('requestfailed', (request) => console.error(`${request.url()}: ${request.failure()?.errorText}`));
  for (let tries = 1; ; tries++) {
    try {
      await page.goto(url, { timeout: LOAD_MS });
      return await page.getByText('Local server', { exact: true }).first().waitFor({ timeout: LOAD_MS });
    } catch (error) {
      console.error(`The page did not list the drives. It shows: ${await page.innerText('body')}`);
      if (tries === LOAD_TRIES) throw error;
    }
  }
}

async function fromPage(browser: Browser, url: string, serial: Serial, jobs: string): Promise<Jobs> {
  const page = await browser.newPage();
  page.setDefaultTimeout(STEP_MS);
  await load(page, url);
  await openDrive(page, `serial ${serial}`);
  await showView(page, 'Benchmark');
  await page.getByLabel('Test').selectOption('job-file');
  await page.getByLabel('Jobs, as fio reads them').fill(readFileSync(jobs, 'utf8'));
  await page.getByRole('button', { name: 'Start' }).click();
  // A locator would search the page on every frame, on the cores that the guest needs.
  await page.waitForFunction(() => document.body.textContent.includes('Save as fio JSON'), null, {
    polling: 2000,
  });
  const saved = page.waitForEvent('download');
  await page.getByRole('button', { name: 'Save as fio JSON' }).click();
  const json = readFileSync(await (await saved).path(), 'utf8');
  await page.close();
  return jobsOf(json);
}

/** The same job files through fio, the command line and the page, in an order that is reversed every round. */
export async function compareSpeed(machine: Machine, browser: Browser, rounds: number): Promise<void> {
  const { stdout: url } = await machine.run('serve', machine.port);
  const againstFio = new Comparison(['IOPS', 'Command line', 'fio']);
  const againstCommand = new Comparison(['IOPS', 'Page', 'Command line']);
  for (let round = 0; round < rounds; round++) {
    for (const { name, serial, jobs, target, through = [] } of CASES) {
      console.error(`Round ${round + 1} of ${rounds}: ${name}`);
      const results: Record<string, Jobs> = {};
      const sides = Object.entries({
        fio: async () => jobsOf((await machine.run('fio_on', serial, jobs)).stdout),
        command: async () =>
          jobsOf((await machine.run(...through, 'uascope', 'bench', serial, jobs, '--json')).stdout),
        ...(target && { page: () => fromPage(browser, url, serial, jobs) }),
      });
      for (const [side, measure] of round % 2 ? sides.reverse() : sides) {
        await machine.run('linux_driver', serial);
        results[side] = await measure();
      }
      for (const [index, { jobname }] of (results.fio ?? []).entries()) {
        const iops = (side: string) => results[side]?.[index]?.read.iops ?? NaN;
        againstFio.add(`${name}, ${jobname}`, target ?? {}, iops('command'), iops('fio'));
        if (target) againstCommand.add(`${name}, ${jobname}`, PAGE_TARGET, iops('page'), iops('command'));
      }
    }
  }
  againstFio.print();
  againstCommand.print();
}
