// @ts-check
// The headline figures of a search, and how its work is divided.
import { bar, card, h, hint } from '../ui/dom.js';
import { compact, count, duration, estimate, percent, plural } from '../ui/format.js';
import { searchName } from '../ui/status.js';
/** @import { Job, Progress } from '../api/types.js' */
/** @import { Child } from '../ui/dom.js' */

/** @param {string} title @param {string} value @param {Child} note */
const figure = (title, value, note) =>
  h('div', { class: 'card' }, h('dt', {}, title), h('dd', { class: 'value' }, value), h('dd', { class: 'hint' }, note));

/** The name of the search that has done the most work. @param {Progress} progress */
const busiest = ({ lanes = [] }) => lanes.toSorted((a, b) => b.ticks - a.ticks)[0]?.lane;

/** Where the search that has done the most work stands. @param {Progress} progress */
function standing(progress) {
  const { explored, learning, brokenClauses } = progress;
  switch (busiest(progress)) {
    case 'cdcl':
      return learning ? [
        figure('Conflicts', compact(learning.conflicts), 'met by clause learning'),
        figure('Learned clauses', compact(learning.learnedClauses), 'held now'),
        figure('Variables left', count(learning.remainingVariables), 'not fixed or eliminated'),
      ] : [];
    case 'walk':
      return [figure('Broken clauses', brokenClauses === undefined ? '…' : count(brokenClauses), 'none in a model')];
    case 'reasoning':
      return [];
    default:
      return [explored !== undefined && figure('Explored', percent(explored), bar(explored, 'lead'))];
  }
}

/** @param {Job} job */
export function figures({ progress, options, workedSeconds }) {
  const { ticks, tries, estimatedSecondsLeft: left } = progress;
  const pace = workedSeconds > 0 ? `${compact(Math.round(ticks / workedSeconds))} a second` : 'waiting for a worker';
  return h('dl', { class: 'figures' },
    ...standing(progress),
    left !== undefined && figure('Time left', estimate(left), 'an estimate, at this pace'),
    tries !== undefined && figure('Tries', compact(tries), 'each from new random choices'),
    figure('Worked', duration(workedSeconds), options.timeLimit ? `of at most ${duration(options.timeLimit)}` : ''),
    figure('Ticks', compact(ticks),
      options.tickLimit ? `of at most ${compact(Number(options.tickLimit))}` : ticks > 0 && pace));
}

/** @param {string} search @param {Progress} progress */
function positionOf(search, { explored, instances, learning, brokenClauses }) {
  return {
    lead: explored === undefined ? 'turned off' : `${percent(explored)} of its tree closed`,
    instance: instances && `${count(instances.started)} of ${count(instances.total)} started`,
    cdcl: learning && plural(learning.conflicts, 'conflict'),
    walk: brokenClauses !== undefined && plural(brokenClauses, 'broken clause'),
    reasoning: 'by counting, parity and symmetry',
  }[search];
}

/** @param {Job} job */
export function sharesCard({ progress }) {
  const searches = progress.lanes ?? [];
  const total = searches.reduce((sum, { ticks }) => sum + ticks, 0);
  return searches.length > 0 && card('Share of the work', h('ul', { class: 'stack bare' },
    ...searches.map(({ lane, ticks }) => h('li', { class: 'share' },
      h('strong', {}, searchName(lane)),
      h('span', {}, percent(ticks / total)),
      bar(ticks / total, lane),
      hint([`${compact(ticks)} ticks`, positionOf(lane, progress)].filter(Boolean).join(' · '))))));
}
