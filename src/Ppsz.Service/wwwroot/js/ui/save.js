// @ts-check
// Hands a file to the browser's downloads.
import { h } from './dom.js';

const KEPT_MS = 60_000;

/** @param {Blob} content @param {string} name */
export function save(content, name) {
  const href = URL.createObjectURL(content);
  h('a', { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), KEPT_MS);
}
