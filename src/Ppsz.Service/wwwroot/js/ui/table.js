// @ts-check
// Tables whose rows become small cards at phone width.
import { h } from './dom.js';
/** @import { Child } from './dom.js' */

/**
 * @template Row
 * @typedef {{title: string, cell: (row: Row) => Child, kind?: string}} Column
 */

/**
 * @template Row
 * @param {string} label
 * @param {Column<Row>[]} columns
 * @param {Row[]} rows
 */
export const table = (label, columns, rows) => h('table', { 'aria-label': label },
  h('thead', {}, h('tr', {}, ...columns.map(({ title, kind }) => h('th', { scope: 'col', class: kind }, title)))),
  h('tbody', {}, ...rows.map((row) => h('tr', {},
    ...columns.map(({ title, cell, kind }) => h('td', { class: kind, 'data-title': title }, cell(row)))))));

/**
 * Puts a newer table into a box. If a link in the old one has the focus, its twin gets it.
 * @param {HTMLElement} box
 * @param {HTMLElement} newer
 */
export function refresh(box, newer) {
  if (newer.isEqualNode(box.firstChild)) {
    return;
  }
  const focused = box.querySelector('a:focus')?.getAttribute('href');
  box.replaceChildren(newer);
  [...box.querySelectorAll('a')].find((link) => link.getAttribute('href') === focused)?.focus({ preventScroll: true });
}
