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
      return value === null ? open().removeItem(`ppsz.${name}`) : open().setItem(`ppsz.${name}`, value);
    } catch {
      // The value lasts until the page is left.
    }
  },
});

export const inTab = store(() => sessionStorage);
export const onDevice = store(() => localStorage);
