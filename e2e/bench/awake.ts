import { spawn } from 'node:child_process';
import { availableParallelism } from 'node:os';

/** Spins in Linux's idle class, below all other work, and ends with its parent. */
const SPINNER = ['--idle', '0', 'sh', '-c', `while kill -0 ${process.pid} 2>/dev/null; do :; done`];

/**
 * Keeps the host's cores from sleeping. One that sleeps can take milliseconds to wake, above all in a
 * virtual machine, and every transfer of the guest wakes several threads.
 */
export function keepCoresAwake(): void {
  for (let core = 0; core < availableParallelism(); core++) {
    spawn('chrt', SPINNER, { stdio: 'ignore' }).unref();
  }
}
