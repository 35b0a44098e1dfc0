// Loaded in front of the command line. Pins the engine's thread as fio's is; V8's compiler threads stay free.
import { execFileSync } from 'node:child_process';

execFileSync('taskset', ['-cp', '0', String(process.pid)]);
