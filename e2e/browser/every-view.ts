import { expect, type Page } from '@playwright/test';
import { ENCLOSURE } from './fixtures.ts';
import { abortOne, button, holdCommands, openDrive, runBenchmark, showView } from './journey.ts';

export const tabs = (page: Page) => page.getByRole('navigation', { name: 'Views' });

/** What puts something into each view. Every step ends in a state that stays as it is. */
const FILL: Record<string, (page: Page) => Promise<unknown>> = {
  Connect: (page) => page.getByText('more simulated drives').click(),
  Pages: (page) => page.getByRole('option', { name: 'PAGE LENGTH' }).click(),
  async Benchmark(page) {
    await runBenchmark(page, { seconds: 0.5 });
  },
  async Medium(page) {
    await button(page, 'Start the scan').click();
    await page.getByRole('progressbar').waitFor();
    await button(page, 'Stop the scan').click();
    await button(page, 'Resume the scan').waitFor();
  },
  async Timeline(page) {
    await button(page, 'Send a burst of reads').click();
    await expect(page.getByTestId('trace-summary')).toHaveText(/^24 commands(?!.*in flight)/);
    await page.getByRole('listbox', { name: 'Commands by tag' }).press('Home');
    await button(page, 'Stop recording').click();
    await page.getByText('Not recording').waitFor();
    await expect(button(page, 'Send a burst of reads')).toBeEnabled();
  },
  async Tasks(page) {
    await holdCommands(page, 4);
    await abortOne(page);
    await page.getByText('TASK MANAGEMENT IU').click();
    await page.getByRole('listbox').waitFor();
  },
  async Console(page) {
    await button(page, 'Send').click();
    await page.getByRole('list', { name: 'Answers' }).getByRole('listbox').waitFor();
  },
  Demos: (page) => expect(page.locator('main li:not(:has(svg))')).toHaveCount(0),
  async Decode(page) {
    await button(page, 'Sense data').click();
    await page.getByTestId('decoded').waitFor();
  },
};

export async function visitEveryView(page: Page, check: (view: string) => Promise<void>): Promise<void> {
  await page.goto('/');
  await openDrive(page, ENCLOSURE);
  // This bay has health data, partitions and a finding.
  await page.getByRole('radio', { name: 'LUN 2' }).check();
  const views = await tabs(page).getByRole('link').allInnerTexts();
  expect(views).toEqual(expect.arrayContaining(Object.keys(FILL)));
  for (const view of views) {
    await showView(page, view);
    await page.getByRole('main').getByRole('heading').first().waitFor();
    await FILL[view]?.(page);
    await check(view);
  }
}
