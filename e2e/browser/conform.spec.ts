import { expect, type Page } from '@playwright/test';
import { expectAccessible } from './accessible.ts';
import { HARD_DISK, SSD, test } from './fixtures.ts';
import { button, openDrive, showView } from './journey.ts';

const newestAnswer = (page: Page) => page.getByRole('list', { name: 'Answers' }).locator('> li').first();
const pick = (page: Page, name: string) =>
  page.getByRole('combobox', { name: 'Command', exact: true }).selectOption(name);

test('fields and hex follow each other, without a drive', async ({ page }) => {
  await page.goto('/#/console');
  const hex = page.getByLabel('CDB in hex');
  await pick(page, 'READ(32)');
  await page.getByLabel('LOGICAL BLOCK ADDRESS').fill('0x0102');
  await expect(hex).toHaveValue(/^7f( 00){6} 18 00 09( 00){8} 01 02/);
  await hex.fill('12 01 83 00 ff 00');
  await expect(page.getByLabel('EVPD')).toBeChecked();
  await expect(page.getByLabel('PAGE CODE')).toHaveValue('83h');
  await page.getByLabel('PAGE CODE').fill('256');
  await expect(page.getByText('PAGE CODE takes a whole number from 0 to 255')).toBeVisible();
  await button(page, 'Add to batch').click();
  await expect(page.getByRole('list', { name: 'Batch' })).toBeHidden();
  await hex.fill('12 01');
  await expect(page.getByText('A CDB has 6 to 260 bytes, not 2.')).toBeVisible();
  await expect(button(page, 'Send')).toBeDisabled();
});

test('the console sends a command, a function and a batch that can be stopped', async ({ page }) => {
  await page.goto('/');
  await openDrive(page, HARD_DISK);
  await showView(page, 'Console');
  await button(page, 'Send').click();
  await expect(newestAnswer(page)).toContainText(/INQUIRY\s+GOOD.*Figment/s);

  await pick(page, 'READ(10)');
  for (const lba of ['0', '4000000000']) {
    await page.getByLabel('LOGICAL BLOCK ADDRESS').fill(lba);
    await button(page, 'Add to batch').click();
  }
  await button(page, 'Send the batch').click();
  await expect(newestAnswer(page)).toContainText('2 of 2 commands succeeded');
  await expectAccessible(page);
  await page.getByLabel('Times').fill('500');
  await button(page, 'Send the batch').click();
  await button(page, 'Stop').click();
  await expect(newestAnswer(page)).toContainText('more not sent');

  await page.getByRole('radio', { name: 'Task management' }).check();
  await button(page, 'Send').click();
  await expect(newestAnswer(page)).toContainText('The unit holds no command.');
});

test('a write waits for the write lock', async ({ page }) => {
  await page.goto('/');
  await openDrive(page, SSD);
  await showView(page, 'Console');
  await pick(page, 'WRITE(10)');
  await page
    .locator('input[type=file]')
    .setInputFiles({ name: 'block', mimeType: '', buffer: Buffer.alloc(512, 0xc3) });
  await expect(page.getByText('512 bytes of 512')).toBeVisible();
  await expect(button(page, 'Send')).toBeDisabled();
  await page.getByLabel('type its name').fill('Simulated SSD');
  await button(page, 'Open the write lock').click();
  await button(page, 'Send').click();
  await expect(newestAnswer(page)).toContainText('512 bytes out');
  await pick(page, 'READ(10)');
  await button(page, 'Send').click();
  await expect(newestAnswer(page)).toContainText(/512 bytes in.*c3\s*c3/s);
});

test('a conformance run can be stopped, finds faults and links to their traces', async ({ page }) => {
  await page.goto('/');
  await openDrive(page, /sloppy/);
  await showView(page, 'Conformance');
  await button(page, 'Run the checks').click();
  await page.getByRole('progressbar').waitFor();
  await button(page, 'Stop').click();
  await expect(page.getByText('The run was stopped.')).toBeVisible();

  await button(page, 'Run the checks').click();
  const failures = page.getByRole('list', { name: 'Failed' }).getByRole('listitem');
  await page.getByText(/^3 of \d+ checks failed/).waitFor();
  await expect(failures).toContainText(['ORDERED', 'LENGTH of 0', 'ABORT TASK SET']);
  await expectAccessible(page);
  await page.getByRole('link', { name: 'Trace of abort-task-set' }).click();
  await expect(page).toHaveURL(/#\/conformance\/abort-task-set$/);
  await expect(page.getByRole('heading', { name: 'Trace', exact: true })).toBeVisible();
  await page.goBack();
  await expect(failures).toHaveCount(3);
  await expect(page.getByRole('link', { name: 'Trace of abort-task-set' })).toBeFocused();
});
