// Prints each speed and memory target as a ratio. A measurement, not a test.
//
//   usage: npm run bench [-- engine|speed|memory|allocation...]      ROUNDS=1 gives a quick look
import { chromium } from '@playwright/test';
import { keepCoresAwake } from './awake.ts';
import { compareEngine } from './engine.ts';
import { startMachine } from './machine.ts';
import { compareAllocations, compareMemory } from './memory.ts';
import { compareSpeed } from './speed.ts';

const rounds = Number(process.env.ROUNDS ?? 3);
const parts = process.argv.slice(2);
const wanted = (part: string) => parts.length === 0 || parts.includes(part);

const browser = await chromium.launch({ executablePath: '/usr/bin/chromium' });
if (wanted('engine')) await compareEngine(browser, rounds);
if (['speed', 'memory', 'allocation'].some(wanted)) {
  keepCoresAwake();
  const machine = await startMachine();
  try {
    if (wanted('speed')) await compareSpeed(machine, browser, rounds);
    if (wanted('memory')) await compareMemory(machine, rounds);
    if (wanted('allocation')) await compareAllocations(machine, rounds);
  } finally {
    await machine.stop();
  }
}
await browser.close();
