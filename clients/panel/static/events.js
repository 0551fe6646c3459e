/** Named events, each with one value. */
export class Events {
  /** @type {Map<string, ((value: any) => unknown)[]>} */
  #listeners = new Map();

  /** @param {string} name @param {(value: any) => unknown} listener */
  on(name, listener) {
    this.#listeners.set(name, [...(this.#listeners.get(name) ?? []), listener]);
  }

  /** @param {string} name @param {unknown} [value] */
  emit(name, value) {
    for (const listener of this.#listeners.get(name) ?? []) listener(value);
  }
}
