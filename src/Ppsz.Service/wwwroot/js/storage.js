// @ts-check
// The browser's two stores. Either can be blocked or full, and the page then does without it.

/** @param {() => Storage} open */
const store = (open) => ({
  /** @param {string} name */
  get(name) {
    try {
      return open().getItem(`ppsz.${name}`);
    } catch {
      return null;
    }
  },

  /** @param {string} name @param {string | null} value Null removes it. */
  set(name, value) {
    try {
      // If the new value does not fit, the old one must not pass for it.
      open().removeItem(`ppsz.${name}`);
      if (value !== null) {
        open().setItem(`ppsz.${name}`, value);
      }
    } catch {
      // The value lasts until the page is left.
    }
  },

  /** What `write` has stored, or undefined. @param {string} name */
  read(name) {
    return JSON.parse(this.get(name) ?? 'null') ?? undefined;
  },

  /** @param {string} name @param {unknown} value Undefined removes it. */
  write(name, value) {
    this.set(name, JSON.stringify(value) ?? null);
  },

  clear() {
    try {
      Object.keys(open()).filter((name) => name.startsWith('ppsz.')).forEach((name) => open().removeItem(name));
    } catch {
      // A store that is blocked holds nothing.
    }
  },
});

export const inTab = store(() => sessionStorage);
export const onDevice = store(() => localStorage);
