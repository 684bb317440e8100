// @ts-check
// One page of jobs, kept up to date.
import { sleep } from '../api/client.js';
import { listJobs } from '../api/jobs.js';
import { h, hint } from '../ui/dom.js';
import { count, duration, moment } from '../ui/format.js';
import { jobLink } from '../ui/navigation.js';
import { attempt, slot } from '../ui/notice.js';
import { badge, jobName, methodOf } from '../ui/status.js';
import { refresh, table } from '../ui/table.js';
/** @import { Job, Query } from '../api/types.js' */
/** @import { Column } from '../ui/table.js' */

const REFRESH_MS = 2000;

/** @type {Column<Job>[]} */
const COLUMNS = [
  { title: 'Job', kind: 'name', cell: (job) => h('a', { href: jobLink(job.id) }, jobName(job)) },
  { title: 'Status', cell: badge },
  { title: 'Algorithm', cell: methodOf },
  { title: 'Variables', kind: 'number', cell: (job) => count(job.formula.variables) },
  { title: 'Clauses', kind: 'number', cell: (job) => count(job.formula.clauses) },
  { title: 'Worked', kind: 'number', cell: (job) => duration(job.workedSeconds) },
  { title: 'Submitted', kind: 'number', cell: (job) => moment(job.createdAt) },
];

/**
 * @param {Query} query
 * @param {AbortSignal} signal
 * @param {(nextCursor?: string) => void} [onPage]
 * @returns {{element: HTMLElement, shown: Promise<unknown>}} `shown` resolves once there are jobs or an error to see.
 */
export function jobTable(query, signal, onPage) {
  const [box, messages] = [h('div', {}, hint('Loading…')), slot()];
  const nothing = query.state ? `No job is ${query.state}.` : 'There are no jobs yet.';

  async function load() {
    const { items, nextCursor } = await listJobs(query, signal);
    refresh(box, items.length ? table('Jobs', COLUMNS, items) : hint(nothing));
    onPage?.(nextCursor);
  }

  const first = load();
  attempt(messages, async () => {
    await first.catch((error) => {
      box.remove();
      throw error;
    });
    for (;;) {
      await sleep(REFRESH_MS, signal);
      if (!document.hidden) {
        await load();
      }
    }
  });
  return { element: h('div', { class: 'stack' }, messages, box), shown: Promise.allSettled([first]) };
}
