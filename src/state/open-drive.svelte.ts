import type { Connection, Engine, EngineEvent } from '../../worker/drive/engine.ts';
import type { Report } from '../../worker/drive/report.ts';
import type { Lun } from '../../worker/scsi/lun.ts';
import type { Problem } from '../../worker/usb/errors.ts';
import { Benchmark } from '../views/bench/benchmark.svelte.ts';
import { TaskConsole } from '../views/tasks/task-console.svelte.ts';
import { Action } from './action.svelte.ts';

const NOTICES_KEPT = 50;

/** All that the page knows of one drive. It outlives an unplug, so that what was read stays readable. */
export class OpenDrive {
  report = $state.raw<Report | null>(null);
  lost = $state.raw<Problem | null>(null);
  waiting = $state.raw<Extract<EngineEvent, { type: 'waiting' }> | null>(null);
  notices = $state.raw<string[]>([]);
  chosenLun = $state<Lun | null>(null);

  readonly units = $derived(this.report?.units ?? []);
  readonly unit = $derived(
    this.units.find(({ lun }) => lun === this.chosenLun) ??
      this.units.find(({ state }) => state === 'ready') ??
      this.units[0],
  );

  readonly inspection = new Action();
  readonly stopping = new Action();
  readonly tasks: TaskConsole;
  readonly benchmark: Benchmark;
  readonly connection: Connection;
  readonly #engine: Engine;

  constructor(engine: Engine, connection: Connection) {
    this.#engine = engine;
    this.connection = connection;
    this.tasks = new TaskConsole(engine);
    this.benchmark = new Benchmark(engine, connection.transport.depth);
  }

  get simulated(): boolean {
    return this.connection.drive.route === 'simulated';
  }

  /** The engine runs one activity at a time; only task management may come between. */
  get canStart(): boolean {
    return !this.lost && !this.inspection.running && !this.benchmark.action.running;
  }

  async inspect(): Promise<void> {
    await this.inspection.run(async () => (this.report = await this.#engine.inspect()));
    this.waiting = null;
  }

  stop(): Promise<void> {
    return this.stopping.run(() => this.#engine.stop());
  }

  receive(event: EngineEvent): void {
    switch (event.type) {
      case 'drive-lost':
        this.lost = event.problem;
        break;
      case 'waiting':
        this.waiting = event;
        break;
      case 'notice':
        this.notices = [event.message, ...this.notices].slice(0, NOTICES_KEPT);
        break;
      case 'held':
        this.tasks.held = event.commands;
        break;
      case 'bench-progress':
        this.benchmark.advance(event.progress);
    }
  }
}
