// @ts-check
// The n+1 instances, each with its share and its position.
import { bar, card, fill, h, hint, scroller } from '../ui/dom.js';
import { compact, count, percent } from '../ui/format.js';
/** @import { Instance, Progress } from '../api/types.js' */

/** @param {Instance} each @param {number} total The job's ticks. @param {number} most Those of the busiest instance. */
const tile = ({ instance, ticks, variableSet, assignment, stage, order }, total, most) => h('li', { class: 'share' },
  h('strong', {}, `i = ${count(instance)}`),
  h('span', {}, percent(ticks / total)),
  bar(ticks / most, 'instance'),
  hint(`set ${compact(variableSet)} · assignment ${compact(assignment)}`),
  hint(`stage ${stage} · order ${compact(order)}`));

export function instancesCard() {
  const [about, tiles] = [hint(), h('ul', { class: 'instances bare' })];
  const element = card('Instances', about, scroller('Started instances', tiles));
  return {
    element,

    /** @param {Progress} progress */
    update({ instances, ticks }) {
      const { sample = [], started = 0 } = instances ?? {};
      const most = Math.max(...sample.map((each) => each.ticks));
      element.hidden = sample.length === 0;
      about.textContent = 'Instance i fixes i variables in every possible way, and runs derandomized PPSZ on the rest. '
        + 'Shares are of all work; bars are against the busiest. '
        + (sample.length < started ? `These are ${sample.length} of the ${count(started)} that have started.` : '');
      fill(tiles, ...sample.map((each) => tile(each, ticks, most)));
    },
  };
}
