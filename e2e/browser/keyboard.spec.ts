import { expect, type Page } from '@playwright/test';
import { tabs, visitEveryView } from './every-view.ts';
import { SSD, test } from './fixtures.ts';
import { button, openDrive, runBenchmark, showView } from './journey.ts';

/** Goes backwards, as that is how a control comes to rest under the top bar. Returns what is wrong on the way. */
async function tabThrough(page: Page): Promise<string[]> {
  const stops = await page.evaluateHandle(() =>
    [
      ...document.querySelectorAll<HTMLElement>(
        'main :is(a, button, input, select, textarea, summary, [tabindex])',
      ),
    ].filter(
      (control) =>
        control.checkVisibility() &&
        !control.matches(':disabled, [tabindex="-1"], [type=radio]:not(:checked)'),
    ),
  );
  await stops.evaluate((controls) => controls.pop()?.focus());
  const faults: string[] = [];
  while (await stops.evaluate(({ length }) => length)) {
    await page.keyboard.press('Shift+Tab');
    faults.push(
      ...(await stops.evaluate((controls) => {
        const control = controls.pop() as HTMLElement;
        const { top, bottom } = control.getBoundingClientRect();
        const barEnd = document.querySelector('header')?.getBoundingClientRect().bottom ?? 0;
        return Object.entries({
          'not reached': control !== document.activeElement,
          'no focus ring': getComputedStyle(control).outlineStyle === 'none',
          'out of sight': bottom <= barEnd || top >= innerHeight,
        }).flatMap(([fault, found]) => (found ? `${fault}: ${control.outerHTML.slice(0, 120)}` : []));
      })),
    );
  }
  return faults;
}

for (const width of [1440, 360]) {
  test(`at ${width} px, Tab reaches every control of every view, and shows it`, async ({ page }) => {
    test.slow();
    await page.setViewportSize({ width, height: 640 });
    await visitEveryView(page, async (view) => expect.soft(await tabThrough(page), view).toEqual([]));
  });
}

test('the keyboard skips the tabs, and is taken into the view that it chooses', async ({ page }) => {
  await page.goto('/');
  await page.getByTestId('drive').first().waitFor();
  await page.keyboard.press('Tab');
  await expect(button(page, 'Skip to the view')).toBeFocused();
  await page.keyboard.press('Enter');
  await page.keyboard.press('Tab');
  await expect(page.getByRole('link', { name: 'watch UAS at work' })).toBeFocused();

  await button(page, 'Open Simulated SSD').press('Enter');
  await expect(page.getByRole('main', { name: 'Overview' })).toBeFocused();
  await tabs(page).getByRole('link', { name: 'Decode' }).press('Enter');
  await expect(page.getByRole('main', { name: 'Decode' })).toBeFocused();
});

test('the focus stays near a button that is disabled or removed, and returns to it', async ({ page }) => {
  await page.goto('/');
  await openDrive(page, SSD);
  await showView(page, 'Tasks');
  const hold = button(page, 'Hold reads');
  await hold.press('Enter');
  const abort = page.getByRole('button', { name: /^Abort tag/ }).first();
  await abort.waitFor();
  await expect(hold).toBeFocused();
  await abort.press('Enter');
  await expect(page.getByRole('list', { name: 'Held commands' }).getByRole('listitem').first()).toBeFocused();
  await button(page, 'Let them finish').press('Enter');
  await expect(page.locator('form', { has: hold })).toBeFocused();
});

test('the list of pages is one stop, with the arrow keys inside it', async ({ page }) => {
  await page.goto('/');
  await openDrive(page, SSD);
  await showView(page, 'Pages');
  await button(page, 'Ask the drive').press('Tab');
  await expect(page.getByRole('button', { name: '83h Device Identification' })).toBeFocused();
  await page.keyboard.press('ArrowUp');
  await page.keyboard.press('Tab');
  await expect(page.getByRole('listbox', { name: /^Fields of VPD 80h/ })).toBeFocused();
});

test("a chart's points are read by key, and a saved run is brought into sight", async ({ page }) => {
  await page.goto('/');
  await openDrive(page, SSD);
  await runBenchmark(page, { seconds: 0.5, depth: 2 });
  await page.getByRole('combobox', { name: 'Test' }).selectOption('Depth sweep');
  await page.getByLabel('Duration').fill('0.1');
  await page.getByLabel('Ramp time').fill('0');
  await button(page, 'Start').press('Enter');
  await expect(button(page, 'Delete')).toHaveCount(2, { timeout: 60_000 });

  const chart = page.getByRole('slider', { name: 'Mean latency against depth' });
  await chart.press('End');
  await expect(chart).toHaveAttribute('aria-valuetext', /^Depth: 30, Mean latency: \d/);
  await chart.press('ArrowLeft');
  await expect(page.getByRole('figure', { name: 'Mean latency against depth' })).toContainText('Depth: 16');

  await button(page, 'Show').last().press('Enter');
  await expect(page.locator(':focus').getByRole('heading', { name: /reads at depth 2/ })).toBeInViewport();
});
