import { expect } from '@playwright/test';
import { expectAccessible } from './accessible.ts';
import { tabs, visitEveryView } from './every-view.ts';
import { ENCLOSURE, SSD, test } from './fixtures.ts';
import { button, openDrive, showView } from './journey.ts';

const SCREENS = [
  { colorScheme: 'light', width: 1440 },
  { colorScheme: 'dark', width: 360 },
] as const;

for (const { colorScheme, width } of SCREENS) {
  test(`every view passes axe and fits ${width} px in the ${colorScheme} theme`, async ({
    page,
  }, testInfo) => {
    test.slow();
    await page.emulateMedia({ colorScheme });
    await page.setViewportSize({ width, height: 900 });
    await visitEveryView(page, async (view) => {
      await page.screenshot({ path: testInfo.outputPath(`${view}.png`), fullPage: true });
      await expectAccessible(page, view);
    });
  });
}

test('the tabs are one line at 1280 px, with none out of sight', async ({ page }) => {
  await page.setViewportSize({ width: 1280, height: 720 });
  await page.goto('/');
  await expect(tabs(page).getByRole('link').last()).toBeInViewport({ ratio: 0.99 });
  const tops = await tabs(page)
    .getByRole('link')
    .evaluateAll((links) => links.map((link) => link.getBoundingClientRect().top));
  expect(new Set(tops).size).toBe(1);
});

test('a chosen theme outlasts a reload', async ({ page }) => {
  await page.goto('/');
  await page.getByRole('button', { name: 'Dark theme' }).press('Enter');
  await page.reload();
  await expect(page.locator('html')).toHaveCSS('color-scheme', 'dark');
  await expect(page.locator('body')).toHaveCSS('background-color', 'rgb(17, 20, 24)');
});

test('a view that cannot use the unit says why, and where to go', async ({ page }) => {
  await page.goto('/');
  await openDrive(page, ENCLOSURE);
  await page.getByRole('radio', { name: 'LUN 4' }).check();
  for (const view of ['Health', 'Contents', 'Benchmark', 'Medium', 'Timeline', 'Tasks']) {
    await showView(page, view);
    await expect(page.getByRole('main'), view).toContainText(
      /There is no medium in it\.\s+Choose another logical unit/,
    );
  }
});

test('a busy drive can be stopped from the view that waits for it', async ({ page }) => {
  await page.goto('/');
  await openDrive(page, SSD);
  await showView(page, 'Benchmark');
  await page.getByLabel('Duration').fill('600');
  await button(page, 'Start').click();
  await expect(page.getByTestId('iops')).toHaveText(/\d/);
  await showView(page, 'Medium');
  await expect(button(page, 'Start the scan')).toBeDisabled();
  await button(page, 'Stop it').click();
  await expect(button(page, 'Start the scan')).toBeEnabled();
});

test('on a phone, the answer to a function is in sight of its button', async ({ page }) => {
  await page.setViewportSize({ width: 360, height: 640 });
  await page.goto('/');
  await openDrive(page, SSD);
  await showView(page, 'Tasks');
  await button(page, 'Send ABORT TASK SET').click();
  await expect(page.getByText('ABORT TASK SET:')).toBeInViewport();
});
