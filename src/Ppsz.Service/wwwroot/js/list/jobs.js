// @ts-check
// The job list, with its search and its filters.
import { qualifiedBadge } from '../answer/verdict.js';
import { listJobs } from '../api/jobs.js';
import { listSets } from '../api/sets.js';
import { h } from '../ui/dom.js';
import { choices, field, form, valueOf } from '../ui/field.js';
import { count, duration, moment, words } from '../ui/format.js';
import { jobLink, tabs } from '../ui/navigation.js';
import { jobName, methodOf, setName } from '../ui/status.js';
import { listLink, pagedTable } from './pages.js';
/** @import { Job, JobSet } from '../api/types.js' */
/** @import { Source } from './live-table.js' */
/** @import { Filter } from './pages.js' */

const FILTERS = ['state', 'name', 'verdict', 'set'];
const STATES = ['queued', 'running', 'paused', 'completed', 'failed', 'cancelled'];
const VERDICTS = ['satisfiable', 'unsatisfiable', 'unknown'];

/** The filter offers this many of the newest sets. The page of any set links to its jobs. */
const SETS_OFFERED = 20;

/** @type {Source<Job>} */
export const JOBS = {
  label: 'Jobs',
  list: listJobs,
  columns: [
    { title: 'Job', kind: 'name', cell: (job) => h('a', { href: jobLink(job.id) }, jobName(job)) },
    { title: 'Status', cell: qualifiedBadge },
    { title: 'Algorithm', cell: methodOf },
    { title: 'Variables', kind: 'number', cell: (job) => count(job.formula.variables) },
    { title: 'Clauses', kind: 'number', cell: (job) => count(job.formula.clauses) },
    { title: 'Worked', kind: 'number', cell: (job) => duration(job.workedSeconds) },
    { title: 'Submitted', kind: 'number', cell: (job) => moment(job.createdAt) },
  ],
  nothing({ state, name, verdict, set }) {
    if (name || verdict || set) {
      return 'No job matches.';
    }
    return state ? `No job is ${state}.` : 'There are no jobs yet.';
  },
};

/** The controls have ids, so that they keep the focus. @param {Filter} filter @param {JobSet[]} sets */
function filterForm(filter, sets) {
  const apply = async () => (location.hash =
    listLink('jobs', { ...filter, name: valueOf(name), verdict: valueOf(verdict), set: valueOf(set) }));
  const any = () => h('option', { value: '' }, 'any');
  const offered = filter.set && !sets.some(({ id }) => id === filter.set) ? [...sets, { id: filter.set }] : sets;

  const name = h('input', { id: 'by-name', type: 'search', value: filter.name, autocomplete: 'off' });
  name.addEventListener('input', () => name.value || apply());
  const verdict = h('select', { id: 'by-verdict', onchange: apply }, any(), ...choices(VERDICTS, filter.verdict));
  const set = h('select', { id: 'by-set', onchange: apply }, any(),
    ...offered.map((each) => h('option', { value: each.id, selected: each.id === filter.set }, setName(each))));
  const sender = h('button', { id: 'search' }, 'Search');
  return form('toolbar', sender, apply,
    field('Name or id', name), field('Verdict', verdict), offered.length > 0 && field('Set', set), sender);
}

/** @param {URLSearchParams} query @param {AbortSignal} signal */
export async function jobListView(query, signal) {
  const filter = Object.fromEntries(FILTERS.map((key) => [key, query.get(key) || undefined]));

  // Whatever keeps the sets from being read does the same to the jobs, whose table says so.
  const [table, sets] = await Promise.all([
    pagedTable('jobs', JOBS, filter, query.getAll('cursor'), signal),
    listSets({ limit: SETS_OFFERED }, signal).then(({ items }) => items, () => []),
  ]);
  signal.throwIfAborted();
  document.title = 'Jobs · PPSZ';
  return h('div', { class: 'stack' },
    h('h1', { tabindex: -1 }, 'Jobs'),
    tabs('State', [undefined, ...STATES].map((state) => ({
      text: words(state ?? 'all'), href: listLink('jobs', { ...filter, state }), isCurrent: state === filter.state,
    }))),
    filterForm(filter, sets),
    ...table);
}
