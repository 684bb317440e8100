// @ts-check
// One page of jobs or of sets, kept up to date.
import { h, hint } from '../ui/dom.js';
import { keepLive } from '../ui/live.js';
import { slot } from '../ui/notice.js';
import { refresh, table } from '../ui/table.js';
/** @import { Page, Query } from '../api/types.js' */
/** @import { Column } from '../ui/table.js' */

const REFRESH_MS = 2000;

/**
 * @template Row
 * @typedef {object} Source
 * @property {string} label
 * @property {Column<Row>[]} columns
 * @property {(query: Query, signal: AbortSignal) => Promise<Page<Row>>} list
 * @property {(query: Query) => string} nothing What to say in place of an empty table.
 */

/**
 * @template Row
 * @param {Source<Row>} source
 * @param {Query} query
 * @param {AbortSignal} signal
 * @param {(nextCursor?: string) => void} [onPage]
 * @returns {{element: HTMLElement, shown: Promise<unknown>}} `shown` resolves once there are rows or an error to see.
 */
export function liveTable({ label, columns, list, nothing }, query, signal, onPage) {
  const loading = hint('Loading…');
  const [box, messages] = [h('div', { class: 'slot' }, loading), slot()];
  const first = Promise.withResolvers();
  let pause = 0;

  async function load() {
    if (pause === 0 || !document.hidden) {
      pause = REFRESH_MS;
      const { items, nextCursor } = await list(query, signal).finally(() => {
        loading.remove();
        first.resolve(null);
      });
      refresh(box, items.length ? table(label, columns, items) : hint(nothing(query)));
      onPage?.(nextCursor);
    }
  }

  signal.addEventListener('abort', first.resolve);
  keepLive({ load, pause: () => pause, messages }, signal);
  return { element: h('div', { class: 'stack' }, messages, box), shown: first.promise };
}
