export const VIEWS = [
  { id: 'connect', title: 'Connect' },
  { id: 'units', title: 'Logical units' },
  { id: 'vpd', title: 'VPD and identifiers' },
  { id: 'tasks', title: 'Task management' },
  { id: 'bench', title: 'Benchmark' },
] as const;

export type ViewId = (typeof VIEWS)[number]['id'];

export const viewUrl = (id: ViewId) => `#/${id}`;

/** The view lives in the hash, so that any static host can serve the page and the token stays in place. */
export class Router {
  #hash = $state(location.hash);
  readonly view = $derived(VIEWS.find(({ id }) => viewUrl(id) === this.#hash) ?? VIEWS[0]);

  constructor() {
    addEventListener('hashchange', () => (this.#hash = location.hash));
  }

  show(id: ViewId): void {
    location.hash = this.#hash = viewUrl(id);
  }
}
