// Walks through the page once per route, and prints what it showed as JSON.
import { chromium } from '@playwright/test';
import { walkThrough } from '../../browser/journey.ts';

/** The guest is emulated, and may share its cores. */
const STEP_MS = 180_000;

const [hostedUrl, serverUrl] = process.argv.slice(2);
if (!hostedUrl || !serverUrl) throw new Error('usage: drive-page HOSTED_URL SERVER_URL');

const browser = await chromium.launch({
  executablePath: '/usr/bin/chromium',
  args: ['--disable-gpu'],
  timeout: STEP_MS,
});

async function visit(name: string, url: string, driveName: RegExp) {
  const page = await browser.newPage({ reducedMotion: 'reduce' });
  page.setDefaultTimeout(STEP_MS);
  const errors: string[] = [];
  page.on('pageerror', (error) => errors.push(error.message));
  try {
    await page.goto(url);
    const rows = page.getByTestId('drive');
    await rows.filter({ hasText: driveName }).waitFor();
    const listed = await rows.allInnerTexts();
    return { listed, ...(await walkThrough(page, { driveName })), errors };
  } catch (error) {
    return { failure: String(error), errors };
  } finally {
    await page.screenshot({ path: `${process.env.OUT}/${name}.png` });
    await page.close();
  }
}

const visits = {
  webusb: await visit('webusb', hostedUrl, /WebUSB.*UASHS/s),
  server: await visit('server', serverUrl, /Local server.*UASSS/s),
};
export type Visits = typeof visits;

console.log(JSON.stringify(visits));
await browser.close();
