import { covers, type FieldRow, fieldsAt } from '../../../worker/wire/field-rows.ts';

/** What is lit in both halves of a hex view: what the pointer is over, or else what was chosen. */
export class Highlight {
  hovered = $state.raw<FieldRow[]>([]);
  chosen = $state.raw<FieldRow[]>([]);
  readonly fields = $derived(this.hovered.length > 0 ? this.hovered : this.chosen);
  readonly rows: FieldRow[];

  constructor(rows: FieldRow[]) {
    this.rows = rows;
  }

  /** The index of the chosen row; -1 without one. */
  get cursor(): number {
    return this.chosen[0] ? this.rows.indexOf(this.chosen[0]) : -1;
  }

  hasByte(byte: number): boolean {
    return this.fields.some((field) => covers(field, byte));
  }

  hoverByte(byte: number): void {
    this.hovered = fieldsAt(this.rows, byte);
  }

  chooseRow(index: number): void {
    const row = this.rows[index];
    this.hovered = [];
    this.chosen = row ? [row] : [];
  }
}
