import { type Phase, phasesOf } from '../../../worker/trace/phases.ts';
import { isTrouble, type TracedTask } from '../../../worker/trace/task.ts';
import { phaseColour, type Sheet } from './canvas.ts';
import { Labeller } from './labels.ts';
import { RULER_HEIGHT } from './lanes.ts';
import { markOf } from './marks.ts';
import { type Bar, type Scene, visibleBars } from './scene.ts';

/** A mark needs this much of its lane to itself. */
const MARK_WIDTH = 14;
const HATCH_STEP = 6;
const paths = new Map<string, Path2D>();

export class LanePainter {
  readonly #half: number;

  constructor(
    private readonly sheet: Sheet,
    private readonly scene: Scene,
  ) {
    this.#half = Math.max(0.75, scene.geometry.laneHeight / 2 - (scene.geometry.laneHeight > 20 ? 4 : 2));
  }

  paint(): void {
    const { chosen, cursor, geometry, axis } = this.scene;
    const { palette } = this.sheet;
    const bars = visibleBars(this.scene);
    this.#background();
    for (const bar of bars) this.#bar(bar);
    if (cursor !== null) this.#line(geometry.x(cursor), RULER_HEIGHT, geometry.height, palette.accent, []);
    else if (chosen)
      this.#line(geometry.x(axis.position(chosen)), RULER_HEIGHT, geometry.height, palette.accent);
    for (const bar of bars) this.#tie(bar);
    for (const bar of bars) if (bar.task === chosen?.task) this.#outline(bar);
    for (const bar of bars) this.#mark(bar);
    const labeller = new Labeller(this.sheet, this.scene);
    if (geometry.hasText) for (const bar of bars) labeller.label(bar);
  }

  #background(): void {
    const { context, palette } = this.sheet;
    const { geometry, ruler } = this.scene;
    context.fillStyle = palette.stripe;
    for (let row = 0; row < geometry.lanes.length; row += 2) {
      context.fillRect(0, RULER_HEIGHT + row * geometry.laneHeight, geometry.width, geometry.laneHeight);
    }
    for (const { position, label } of ruler) {
      const x = geometry.x(position);
      this.#line(x, 4, geometry.height, palette.grid, []);
      context.fillStyle = palette.muted;
      if (x + 5 + context.measureText(label).width < geometry.width)
        context.fillText(label, x + 5, RULER_HEIGHT / 2);
    }
  }

  #bar({ task, left, right, y, plain }: Bar): void {
    const { context, palette } = this.sheet;
    if (plain) {
      // Half as high as a phase, so that more than its shade sets it apart.
      const height = Math.max(1.5, this.#half);
      context.fillStyle = palette.depth;
      return context.fillRect(left, y - height / 2, Math.max(1.5, right - left), height);
    }
    const phases = phasesOf(task, this.scene.axis);
    // Data goes on top, so that its least width is not covered by the status that follows.
    for (const phase of phases) if (phase.name !== 'data') this.#phase(task, phase, y);
    for (const phase of phases) if (phase.name === 'data') this.#phase(task, phase, y);
    // Sets it off from a bar that ends where it begins.
    context.fillStyle = palette.surface;
    context.fillRect(left - 0.5, y - this.#half, 1.5, 2 * this.#half);
  }

  /** Cut to the canvas: far zoomed in, a phase is millions of pixels wide. */
  #pixels({ from, to }: Phase): [left: number, width: number] {
    const { geometry } = this.scene;
    const left = Math.max(-4, geometry.x(from));
    return [left, Math.min(geometry.width + 4, geometry.x(to)) - left];
  }

  #phase(task: TracedTask, phase: Phase, y: number): void {
    const { context, palette } = this.sheet;
    const [left, width] = this.#pixels(phase);
    const [top, height] = [y - this.#half, 2 * this.#half];
    if (width < 0) return;
    const colour = phaseColour(task, phase.name);
    context.fillStyle = palette[colour];
    if (phase.name === 'status') {
      context.fillRect(left, y - 1.5, width, 3);
    } else if (phase.name === 'data') {
      const [x, shown] = [left + Math.min(0, width - 3), Math.max(width, 3)];
      context.fillRect(x, top, shown, height);
      // Two grooves, clear of the label, tell data out from data in without their colours.
      context.fillStyle = palette.surface;
      if (colour === 'dataOut')
        for (const at of [0.1, 0.9]) context.fillRect(x, top + at * height - 0.5, shown, 1);
    } else if (phase.name === 'queued') {
      context.beginPath();
      context.roundRect(left, top, width, height, [3, 0, 0, 3]);
      context.fill();
      context.strokeStyle = palette.muted;
      if (colour === 'function') context.stroke();
    } else this.#hatch(left, top, width, height);
  }

  #hatch(left: number, top: number, width: number, height: number): void {
    const { context, palette } = this.sheet;
    context.save();
    context.beginPath();
    context.rect(left, top, width, height);
    context.clip();
    context.fillStyle = palette.readyWash;
    context.fill();
    context.beginPath();
    for (let x = left - height; x < left + width; x += HATCH_STEP) {
      context.moveTo(x, top + height);
      context.lineTo(x + height, top);
    }
    context.strokeStyle = palette.ready;
    context.stroke();
    context.restore();
  }

  /** A line from an aborted command to what ended it. */
  #tie({ task, right, y }: Bar): void {
    if (task.outcome !== 'aborted' || task.end?.task === task) return;
    const other = task.end?.task ? this.scene.geometry.y(task.end.task) : RULER_HEIGHT;
    if (other !== undefined) this.#line(right, y, other, this.sheet.palette.error);
  }

  #outline({ left, right, y }: Bar): void {
    const { context, palette } = this.sheet;
    const start = Math.max(left, -8);
    context.beginPath();
    const width = Math.min(right, this.scene.geometry.width + 8) - start;
    context.roundRect(start - 1.5, y - this.#half - 1.5, width + 3, 2 * this.#half + 3, 4);
    context.strokeStyle = palette.text;
    context.lineWidth = 1.5;
    context.stroke();
    context.lineWidth = 1;
  }

  #mark({ task, left, right, y, room, plain }: Bar): void {
    const { context, palette } = this.sheet;
    const { hasText, width } = this.scene.geometry;
    const mark = markOf(task);
    const crowded = (plain ? 0 : right - left) + room < MARK_WIDTH || !hasText;
    if (!mark || right > width + 6 || (crowded && !isTrouble(task))) return;
    const path = paths.get(mark.path) ?? new Path2D(mark.path);
    paths.set(mark.path, path);
    context.save();
    context.translate(right, y);
    Object.assign(context, { strokeStyle: palette.surface, lineWidth: 2.5, fillStyle: palette[mark.colour] });
    context.stroke(path);
    context.fill(path);
    context.restore();
  }

  #line(x: number, top: number, bottom: number, colour: string, dashes = [3, 3]): void {
    const { context } = this.sheet;
    context.beginPath();
    context.setLineDash(dashes);
    context.moveTo(Math.round(x) + 0.5, top);
    context.lineTo(Math.round(x) + 0.5, bottom);
    context.strokeStyle = colour;
    context.stroke();
    context.setLineDash([]);
  }
}
