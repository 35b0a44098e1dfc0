import { readFileSync } from 'node:fs';
import type { Page } from '@playwright/test';
import { expect } from '@playwright/test';
import { expectAccessible } from './accessible.ts';
import { SSD, test } from './fixtures.ts';
import { openDrive, showView } from './journey.ts';

async function openBenchmark(page: Page, kind: string): Promise<void> {
  await openDrive(page, SSD);
  await showView(page, 'Benchmark');
  await page.getByRole('combobox', { name: 'Test' }).selectOption(kind);
}

async function runToEnd(page: Page, savedRuns: number): Promise<void> {
  await page.getByRole('button', { name: /^Start/ }).click();
  await expect(page.getByRole('button', { name: 'Delete' })).toHaveCount(savedRuns, { timeout: 60_000 });
  await expect(page.getByRole('status').last()).toHaveText('Complete');
}

async function saved(page: Page, button: string): Promise<string> {
  const [download] = await Promise.all([
    page.waitForEvent('download'),
    page.getByRole('button', { name: button }).click(),
  ]);
  return readFileSync(await download.path(), 'utf8');
}

test.beforeEach(({ page }) => page.goto('/'));

test('UAS against Bulk-Only is drawn, kept over a reload, and compared', async ({ page }) => {
  await openBenchmark(page, 'UAS against Bulk-Only');
  await page.getByLabel('Duration').fill('0.1');
  await page.getByLabel('Ramp time').fill('0');
  await runToEnd(page, 1);
  await expect(page.getByText(/UAS gave [\d.]+ times the random IOPS of Bulk-Only/)).toBeVisible();
  await expect(page.getByRole('figure', { name: 'IOPS against depth' })).toContainText('Bulk-Only');
  await expect(page.getByRole('row', { name: 'Bulk-Only, depth 16' })).toContainText('1 (mean 1.0)');
  await expect(page.getByRole('row', { name: 'UAS, depth 16' })).toContainText('16 (mean');
  await page.getByRole('radio', { name: 'UAS, depth 8' }).check();
  await expect(page.getByRole('heading', { name: 'In detail: UAS, depth 8' })).toBeVisible();

  await page.goto('/');
  await openBenchmark(page, 'Depth sweep');
  await page.getByLabel('Duration').fill('0.1');
  await page.getByLabel('Ramp time').fill('0');
  await runToEnd(page, 2);
  await page.getByRole('checkbox', { name: 'UAS against Bulk-Only' }).check();
  await page.getByRole('checkbox', { name: 'Depth sweep' }).check();
  await expect(page.getByRole('figure', { name: 'IOPS against depth' }).last()).toContainText('A: Bulk-Only');
  await expectAccessible(page);

  await page.getByRole('button', { name: 'Delete' }).first().click();
  await expect(page.getByRole('heading', { name: 'Comparison' })).toBeHidden();
});

test('a write names its blocks, waits for the lock, and is verified', async ({ page }) => {
  await openBenchmark(page, 'One workload');
  await page.getByLabel('Operation').selectOption('Write');
  await page.getByLabel('Offset').fill('1');
  await page.getByLabel('Span').fill('2');
  await page.getByLabel('Duration').fill('0.2');
  await page.getByLabel('Verify').check();
  await expect(page.getByTestId('destroys')).toHaveText('Blocks 2048 to 6143 of LUN 0 (2.10 MB)');
  await expect(page.getByRole('button', { name: 'Start and overwrite' })).toBeDisabled();

  await page.getByLabel('type its name').fill('Simulated SSD');
  await page.getByRole('button', { name: 'Open the write lock' }).click();
  await runToEnd(page, 1);
  const [job] = JSON.parse(await saved(page, 'Save as fio JSON')).jobs;
  expect(job.write.io_bytes).toBeGreaterThan(0);
  expect(job.uascope.verifiedBytes).toBe(Math.min(job.write.io_bytes, 2 ** 21));
});

test('a job file is checked as it is typed, run, and saved as CSV', async ({ page }) => {
  await openBenchmark(page, 'fio job file');
  await page.getByLabel('as fio reads them').fill('[a]\nbs=large');
  await expect(page.getByText('Line 2: bs takes')).toBeVisible();
  await expect(page.getByRole('button', { name: 'Start' })).toBeDisabled();

  const text = '[global]\r\nsize=64k\r\nthinktime=5\r\n[=first]\r\n[second]\r\nstonewall\r\nbs=16k\r\n';
  await page.locator('main input[type=file]').setInputFiles({
    name: 'two.fio',
    mimeType: 'text/plain',
    buffer: Buffer.from(`\uFEFF${text}`, 'utf16le'),
  });
  await expect(page.getByText('thinktime (line 3)')).toBeVisible();
  await runToEnd(page, 1);
  const lines = (await saved(page, 'Save as CSV')).split('\r\n');
  expect(lines[1]).toMatch(/,'=first,uas,0,read,4096,.*,read,16,65536,/);
  expect(lines[2]).toMatch(/,second,uas,0,read,16384,.*,read,4,65536,/);
});
