// @ts-check
// One job: its heading and controls, which are always live, above one of its tabs.
import { premises } from '../answer/premises.js';
import { premisesOf } from '../answer/verdict.js';
import { getJob } from '../api/jobs.js';
import { knownNames } from '../api/names.js';
import { watchJob } from '../api/watch.js';
import { compareTab } from '../study/compare.js';
import { modifyTab } from '../study/modify.js';
import { treeTab } from '../study/tree.js';
import { fill, h } from '../ui/dom.js';
import { count, plural, words } from '../ui/format.js';
import { keepLive } from '../ui/live.js';
import { jobLink, setLink, tabs } from '../ui/navigation.js';
import { notice, slot } from '../ui/notice.js';
import { badge, jobName, methodOf, statusBadge, statusOf } from '../ui/status.js';
import { refresh } from '../ui/table.js';
import { inPageWords } from '../ui/wording.js';
import { againTab } from './again.js';
import { controls } from './controls.js';
import { kindOf } from './kinds.js';
import { overviewTab } from './overview.js';
/** @import { Job } from '../api/types.js' */

/** @typedef {{path: string, text: string, open: () => Promise<{element: Node, update?: (job: Job) => void}>}} Tab */

const POLL_MS = 1000;

/** @param {Job} job */
function summary(job) {
  const { variables, clauses, queries } = job.formula;
  const asked = queries && `${count(queries)} ${queries === 1 ? 'query' : 'queries'}`;
  return [plural(variables, 'variable'), plural(clauses, 'clause'), asked, methodOf(job)].filter(Boolean).join(' · ');
}

/** @param {string[]} warnings */
const warningNotice = (warnings) => notice('warning',
  h('strong', {}, `The formula was read with ${plural(warnings.length, 'warning')}`),
  h('ul', {}, ...warnings.map((warning) => h('li', {}, inPageWords(warning)))));

/** @param {string} id @param {string} path The tab. @param {URLSearchParams} query @param {AbortSignal} signal */
export async function jobView(id, path, query, signal) {
  const job = await getJob(id, signal);
  const [status, messages] = [h('span', { role: 'status', 'aria-label': 'Status' }), slot()];
  const [conditions, buttons] = [h('span'), controls(job, follow)];

  /** @type {Tab[]} */
  const everyday = [
    { path: '', text: 'Overview', open: async () => overviewTab(job, follow, signal) },
    { path: 'again', text: 'Run again', open: () => againTab(job, query) },
  ];

  /** @type {Tab[]} An incremental formula takes no analysis, and none of the papers' algorithms. */
  const studies = !kindOf(job).isOneFormula ? [] : [
    { path: 'modify', text: 'PPSZ step by step', open: () => modifyTab(job, signal) },
    { path: 'tree', text: 'Frozen tree', open: () => treeTab(job, signal) },
    { path: 'compare', text: 'Compare', open: () => compareTab(job, query, signal) },
  ];
  const chosen = [...everyday, ...studies].find((each) => each.path === path) ?? everyday[0];
  const linkTo = (/** @type {Tab} */ each) =>
    ({ text: each.text, href: jobLink(job.id, each.path), isCurrent: each === chosen });
  const tab = await chosen.open();
  signal.throwIfAborted();

  /** @param {Job} latest */
  function show(latest) {
    // An event leaves out lists that are long.
    const { assume, project } = job.options;
    const whole = { ...latest, options: { ...latest.options, assume, project } };
    document.title = `${words(statusOf(latest))} ${premises(whole, knownNames(job))} · ${jobName(latest)} · PPSZ`;
    refresh(status, badge(latest));
    refresh(conditions, premisesOf(whole));
    fill(messages);
    buttons.update(latest);
    tab.update?.(latest);
  }

  let watching = new AbortController();

  /** Shows a job and its later states. An older stream might still bring an earlier one. @param {Job} latest */
  function follow(latest) {
    watching.abort();
    watching = new AbortController();
    const open = AbortSignal.any([signal, watching.signal]);
    let pause = 0;

    function load() {
      pause = POLL_MS;
      return watchJob(latest, (newer) => show((latest = newer)), open);
    }

    if (!signal.aborted) {
      show(latest);
      keepLive({ load, pause: () => (latest.finishedAt ? null : pause), messages, onGone }, open);
    }
  }

  function onGone() {
    buttons.element.hidden = true;
    fill(status, statusBadge('deleted'));
    fill(messages, notice('warning', 'This job has been deleted. What follows is the last that was seen of it.'));
  }

  follow(job);
  return h('div', { class: 'stack' },
    h('header', { class: 'row apart' },
      h('div', { class: 'title' },
        h('div', { class: 'row' }, h('h1', { tabindex: -1 }, jobName(job)), status, conditions),
        h('p', { class: 'lede' },
          summary(job), job.set && ' · ', job.set && h('a', { href: setLink(job.set) }, 'Its set'))),
      buttons.element),
    buttons.messages,
    messages,
    job.warnings.length > 0 && warningNotice(job.warnings),
    tabs('Views of the job', everyday.map(linkTo), { heading: 'From the papers', links: studies.map(linkTo) }),
    tab.element);
}
