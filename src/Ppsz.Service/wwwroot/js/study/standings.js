// @ts-check
// The table of a comparison. It polls, since a stream for each run would use up the browser's connections.
import { qualifiedBadge } from '../answer/verdict.js';
import { hasStatus } from '../api/client.js';
import { getJob, steerJob } from '../api/jobs.js';
import { bar, button, h, hint } from '../ui/dom.js';
import { count, duration } from '../ui/format.js';
import { keepLive } from '../ui/live.js';
import { jobLink } from '../ui/navigation.js';
import { attempt, slot } from '../ui/notice.js';
import { finder, isSolved } from '../ui/status.js';
import { refresh, table } from '../ui/table.js';
/** @import { Job } from '../api/types.js' */

const POLL_MS = 500;

/** @param {Job} run */
const hasVerdict = (run) => isSolved(run.result);

/** Those with a verdict come first, by their ticks. @param {Job[]} runs */
function standings(runs) {
  const decided = runs.filter(hasVerdict).sort((a, b) => a.progress.ticks - b.progress.ticks);
  const length = (/** @type {Job} */ run) => Math.log1p(run.progress.ticks);
  const longest = Math.max(...runs.map(length));
  return table('Comparison', [
    { title: 'Algorithm', kind: 'name', cell: (run) => h('a', { href: jobLink(run.id) }, run.options.algorithm) },
    { title: 'Status', cell: qualifiedBadge },
    { title: 'Found by', cell: ({ result }) => result?.foundBy && finder(result.foundBy) },
    { title: 'Worked', kind: 'number', cell: (run) => duration(run.workedSeconds) },
    { title: 'Ticks', kind: 'number', cell: (run) => count(run.progress.ticks) },
    { title: 'Ticks, log scale', kind: 'wide', cell: (run) => bar(length(run) / longest, hasVerdict(run) ? 'lead' : '') },
  ], [...decided, ...runs.filter((run) => !hasVerdict(run))]);
}

/** A run that has been deleted drops out. @param {string} id @param {AbortSignal} signal @returns {Promise<Job[]>} */
const poll = (id, signal) => getJob(id, signal).then(
  (run) => [run],
  (error) => (hasStatus(error, 404) ? [] : Promise.reject(error)));

/** @param {string[]} ids @param {AbortSignal} signal */
export function followRuns(ids, signal) {
  const [box, messages, refusals] = [h('div'), slot(), slot()];
  /** @type {Job[] | undefined} */
  let runs;
  const unfinished = () => runs?.filter((run) => !run.finishedAt) ?? [];

  // A run may finish or be deleted just before its turn.
  const stop = (/** @type {Job} */ run) =>
    steerJob(run.id, 'cancel').catch((error) => hasStatus(error, 404, 409) || Promise.reject(error));
  const cancel = button('Cancel the runs', () => attempt(refusals, () => Promise.all(unfinished().map(stop))));
  cancel.hidden = true;

  async function load() {
    const settled = unfinished().length > 0 ? runs?.filter((run) => run.finishedAt) : [];
    runs = (await Promise.all(ids.map((id) => settled?.find((run) => run.id === id) ?? poll(id, signal)))).flat();
    ids = runs.map((run) => run.id);
    refresh(box, standings(runs));
    cancel.hidden = unfinished().length === 0;
  }

  keepLive({ load, pause: () => (!runs ? 0 : unfinished().length > 0 ? POLL_MS : null), messages }, signal);
  return h('div', { class: 'stack' }, messages, box, h('div', { class: 'row' }, cancel), refusals,
    hint('The ticks of a verdict are the same on every run. Seconds include loading, and vary with the load.'));
}
