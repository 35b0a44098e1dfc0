const ARROWS = { down: ['ArrowUp', 'ArrowDown'], across: ['ArrowLeft', 'ArrowRight'] } as const;

/** Where a key leads in a list of `count` items, or null if it is not for the list. `from` is -1 before the first. */
export function stepByKey(
  event: KeyboardEvent,
  from: number,
  count: number,
  direction: keyof typeof ARROWS = 'down',
): number | null {
  const [back, forth] = ARROWS[direction];
  const to = { [back]: from - 1, [forth]: from + 1, Home: 0, End: count - 1 }[event.key];
  if (to === undefined || event.altKey || event.ctrlKey || event.metaKey) return null;
  event.preventDefault();
  return Math.max(0, Math.min(to, count - 1));
}
