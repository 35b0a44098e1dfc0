import { MediaQuery } from 'svelte/reactivity';

const STORAGE_KEY = 'uascope-theme';

/** Follows the system until the user chooses otherwise. */
class Theme {
  readonly #system = new MediaQuery('prefers-color-scheme: dark');
  #chosen = $state<string | null>(null);
  readonly dark = $derived(this.#chosen ? this.#chosen === 'dark' : this.#system.current);

  constructor() {
    this.#apply(withStorage((storage) => storage.getItem(STORAGE_KEY)));
  }

  toggle(): void {
    const name = this.dark ? 'light' : 'dark';
    this.#apply(name);
    withStorage((storage) => storage.setItem(STORAGE_KEY, name));
  }

  #apply(name: string | null): void {
    this.#chosen = name;
    if (name) document.documentElement.dataset.theme = name;
  }
}

/** A browser that blocks site data throws on any use of localStorage. */
function withStorage<T>(use: (storage: Storage) => T): T | null {
  try {
    return use(localStorage);
  } catch {
    return null;
  }
}

export const theme = new Theme();
