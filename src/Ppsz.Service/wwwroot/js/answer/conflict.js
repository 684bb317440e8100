// @ts-check
// Why there is no solution: a core of clauses, or the assumptions that failed.
import { card, h, hint } from '../ui/dom.js';
import { count, plural } from '../ui/format.js';
import { longList } from '../ui/long-list.js';
import { denseTable } from '../ui/table.js';
import { literalLine, nameOf } from './names.js';
import { provided, spoken } from './premises.js';
import { BY_VALUE, truth, variableTable } from './variables.js';
/** @import { Core, Job, Names } from '../api/types.js' */
/** @import { Column } from '../ui/table.js' */

/** @param {Core} core @param {Names} names @param {Job} job */
export function coreCard({ clauses, minimal, literals }, names, { formula, options }) {
  /** @type {Column<number>[]} A row is a place in the core. */
  const columns = [{ title: 'Clause', kind: 'index', cell: (place) => `${clauses[place]}` }];
  if (literals) {
    columns.push({
      title: 'Literals',
      cell: (place) => (literals[place].length ? literalLine(literals[place], names) : 'the empty clause'),
    });
  }
  const rows = longList({
    items: [...clauses.keys()],
    find: { noun: 'clause', numberOf: (place) => clauses[place] },
    namesOf: names && literals && ((place) => literals[place].map((literal) => nameOf(literal, names))),
    draw: (shown, sought) => denseTable('Clauses', columns, shown, sought),
  });
  return card('Unsatisfiable core',
    h('div', { class: 'stack tight' },
      h('p', { class: 'tally' }, `${count(clauses.length)} of ${plural(formula.clauses, 'clause')}`,
        provided(options, names)),
      hint(`No assignment satisfies these clauses${options.assume?.length ? ' and the assumptions' : ''}. `,
        minimal ? 'The core is minimal: each of them is needed. ' : 'Some of them may not be needed. ',
        'Clauses are counted from 1, in the order of the file.',
        !literals && ' They are too many to show their literals.')),
    rows.element);
}

/**
 * Shrinking them has a budget, and no result says that it sufficed.
 * @param {number[]} failed
 * @param {Names} names
 * @param {Job} job
 */
export const failedAssumptionsCard = (failed, names, { options }) => card('Failed assumptions',
  hint(`The job assumed ${spoken(options.assume ?? [], names)}. `, failed.length
    ? 'The values below are enough for the conflict, but some of them may not be needed.'
    : 'None of that is at fault: the formula is unsatisfiable without any assumption.'),
  variableTable('Assumptions', failed, names, () => [{ title: 'Assumed', cell: truth }], BY_VALUE).element);
