// @ts-check
// The job list. Its filter and its page are in the address.
import { h, hint } from '../ui/dom.js';
import { words } from '../ui/format.js';
import { tabs } from '../ui/navigation.js';
import { jobTable } from './job-table.js';

const PAGE_SIZE = 20;
const STATES = ['queued', 'running', 'paused', 'completed', 'failed', 'cancelled'];

/**
 * The API's cursors lead only onwards, so an address holds those of all pages up to its own.
 * @param {string | undefined} state
 * @param {string[]} cursors
 */
function listLink(state, cursors = []) {
  const query = new URLSearchParams([...(state ? [['state', state]] : []), ...cursors.map((each) => ['cursor', each])]);
  return `#/jobs${query.size ? '?' : ''}${query}`;
}

/** @param {URLSearchParams} query @param {AbortSignal} signal */
export async function listView(query, signal) {
  const [state, cursors] = [query.get('state') ?? undefined, query.getAll('cursor')];
  const newer = h('a', { id: 'newer', class: 'button', href: listLink(state, cursors.slice(0, -1)) }, 'Newer');
  const older = h('a', { id: 'older', class: 'button' }, 'Older');
  const pager = h('nav', { class: 'row end', 'aria-label': 'Pages', hidden: true },
    hint(`Page ${cursors.length + 1}`), cursors.length > 0 && newer, older);

  const jobs = jobTable({ state, cursor: cursors.at(-1), limit: PAGE_SIZE }, signal, (nextCursor) => {
    older.href = listLink(state, [...cursors, nextCursor ?? '']);
    older.hidden = !nextCursor;
    pager.hidden = !nextCursor && cursors.length === 0;
  });
  await jobs.shown;
  signal.throwIfAborted();

  document.title = 'Jobs · PPSZ';
  return h('div', { class: 'stack' },
    h('h1', { tabindex: -1 }, 'Jobs'),
    tabs('State', [undefined, ...STATES].map((each) =>
      ({ text: words(each ?? 'all'), href: listLink(each), isCurrent: each === state }))),
    h('div', { class: 'card' }, jobs.element),
    pager);
}
