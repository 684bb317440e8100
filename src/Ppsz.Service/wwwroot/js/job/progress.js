// @ts-check
// The headline figures of a search, and how its work is divided.
import { bar, card, h, hint } from '../ui/dom.js';
import { compact, count, duration, estimate, percent } from '../ui/format.js';
import { laneName } from '../ui/status.js';
/** @import { Job, Progress } from '../api/types.js' */
/** @import { Child } from '../ui/dom.js' */

/** @param {string} title @param {string} value @param {Child} note */
const figure = (title, value, note) =>
  h('div', { class: 'card' }, h('dt', {}, title), h('dd', { class: 'value' }, value), h('dd', { class: 'hint' }, note));

/** @param {Job} job */
export function figures({ progress, options, workedSeconds, finishedAt, resumable }) {
  const { ticks, explored, tries, estimatedSecondsLeft: left } = progress;
  const goesOn = !finishedAt || resumable;
  const pace = workedSeconds > 0 ? `${compact(Math.round(ticks / workedSeconds))} a second` : 'waiting for a worker';
  return h('dl', { class: 'figures' },
    explored !== undefined && figure('Explored', percent(explored), bar(explored, 'lead')),
    explored !== undefined && goesOn && figure(
      'Time left', left === undefined ? 'unknown' : estimate(left), 'an estimate, at this pace'),
    tries !== undefined && figure('Tries', compact(tries), 'each from new random choices'),
    figure('Worked', duration(workedSeconds), options.timeLimit ? `of at most ${duration(options.timeLimit)}` : ''),
    figure('Ticks', compact(ticks), options.tickLimit ? `of at most ${compact(options.tickLimit)}` : ticks > 0 && pace));
}

/** @param {string} lane @param {Progress} progress */
function positionOf(lane, { explored, instances }) {
  if (lane === 'lead') {
    return explored === undefined ? 'turned off' : `${percent(explored)} of its tree closed`;
  }
  return lane === 'instance' && instances ? `${count(instances.started)} of ${count(instances.total)} started` : '';
}

/** @param {Job} job */
export function lanesCard({ progress }) {
  const lanes = progress.lanes ?? [];
  const total = lanes.reduce((sum, { ticks }) => sum + ticks, 0);
  return lanes.length > 0 && card('Share of the work', h('ul', { class: 'stack bare' },
    ...lanes.map(({ lane, ticks }) => h('li', { class: 'share' },
      h('strong', {}, laneName(lane)),
      h('span', {}, percent(ticks / total)),
      bar(ticks / total, lane),
      hint([`${compact(ticks)} ticks`, positionOf(lane, progress)].filter(Boolean).join(' · '))))));
}
