// @ts-check
// The variables that all solutions agree on, and the others.
import { card, h, hint } from '../ui/dom.js';
import { count } from '../ui/format.js';
import { provided } from './premises.js';
import { truth, variableTable } from './variables.js';
/** @import { Backbone, Job, Names } from '../api/types.js' */

/** @param {Backbone} backbone @param {Names} names @param {Job} job */
export function backboneCard({ frozen, liquid, undecided }, names, { options }) {
  const inBackbone = new Set(frozen);
  const rows = variableTable('Variables', frozen.concat(liquid), names,
    () => [{ title: 'In every solution', cell: (literal) => (inBackbone.has(literal) ? truth(literal) : 'varies') }],
    {
      frozen: (literal) => inBackbone.has(literal),
      'frozen to true': (literal) => literal > 0 && inBackbone.has(literal),
      'frozen to false': (literal) => literal < 0,
      liquid: (literal) => !inBackbone.has(literal),
    });
  return card('Backbone',
    h('div', { class: 'stack tight' },
      h('p', { class: 'tally' }, `${count(frozen.length)} frozen, ${count(liquid.length)} liquid`,
        undecided > 0 && `, ${count(undecided)} undecided`, provided(options, names)),
      hint('A frozen variable has the same value in every solution, and a liquid one takes both.',
        Boolean(options.assume?.length) && ' Only solutions that agree with the assumptions count here.',
        undecided > 0 && ' The job stopped before it reached the undecided ones, which are not listed.')),
    rows.element);
}
