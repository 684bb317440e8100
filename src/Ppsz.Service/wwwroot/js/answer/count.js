// @ts-check
// How many solutions there are, and the list of them.
import { card, h, hint, scroller } from '../ui/dom.js';
import { count, plural } from '../ui/format.js';
import { pager } from '../ui/pager.js';
import { provided } from './premises.js';
import { truth, variableTable } from './variables.js';
/** @import { Count, Job, Names } from '../api/types.js' */

/** A count with more digits is rounded, with the exact one below it. */
const MOST_DIGITS = 21;

const SOLUTIONS_ON_PAGE = 10;

/** Cuts digits off rather than rounding, so that a lower bound stays one. @param {Count} report */
function headline({ count: digits, lowerBound }) {
  if (lowerBound && digits === '0') {
    return ['No solution found yet'];
  }
  if (digits.length > MOST_DIGITS) {
    return [`${lowerBound ? 'At least' : 'About'} ${digits[0]}.${digits.slice(1, 4)} × 10`,
      h('sup', {}, `${digits.length - 1}`), ' solutions'];
  }
  return [`${lowerBound ? 'At least ' : ''}${count(BigInt(digits))} solution${digits === '1' ? '' : 's'}`];
}

/** @param {Count} report @param {Names} names @param {Job} job @param {string} note */
const tally = (report, names, { options: { assume } }, note) => h('div', { class: 'stack tight' },
  h('p', { class: 'tally' }, ...headline(report), provided({ assume, project: report.projection }, names)),
  report.count.length > MOST_DIGITS && scroller('All digits', h('code', { class: 'digits' }, report.count)),
  hint(note,
    Boolean(assume?.length) && ' Without the assumptions, the formula may have more solutions.',
    report.projection && ` Solutions are told apart by ${plural(report.projection.length, 'variable')} only.`));

/** @param {Count} report @param {Names} names @param {Job} job */
export function countCard(report, names, job) {
  const exactness = report.lowerBound ? 'The count was cut short, so there may be more.' : 'The count is exact.';
  const logarithm = report.log2 === undefined ? '' : ` Its binary logarithm is ${count(report.log2)}.`;
  return card('Count', tally(report, names, job, exactness + logarithm));
}

/** A row for each variable and a column for each solution. @param {number[][]} solutions @param {Names} names */
function solutionTable(solutions, names) {
  const variables = solutions[0].map(Math.abs);
  const places = new Int32Array(variables.reduce((a, b) => Math.max(a, b)) + 1);
  variables.forEach((variable, place) => (places[variable] = place));
  const differs = (/** @type {number} */ variable) =>
    solutions.some((solution) => solution[places[variable]] !== solutions[0][places[variable]]);

  let [first, shown] = [0, solutions.slice(0, 0)];
  const rows = variableTable('Values', variables, names,
    () => shown.map((solution, column) =>
      ({ title: `#${count(first + column + 1)}`, cell: (variable) => truth(solution[places[variable]]) })),
    { 'those that differ': differs });
  const columns = pager(SOLUTIONS_ON_PAGE, (start, end) => {
    [first, shown] = [start, solutions.slice(start, end)];
    rows.update();
  }, 'solutions');
  columns.show(solutions.length);
  return h('div', { class: 'stack' }, solutions.length > SOLUTIONS_ON_PAGE && columns.element, rows.element);
}

/** @param {Count} report @param {Names} names @param {Job} job */
export function solutionsCard(report, names, job) {
  const { lowerBound, listed = 0, truncated, solutions = [] } = report;
  const extent = lowerBound ? `The list was cut short after ${count(listed)}.` : 'The list is complete.';
  const rest = truncated ? ` The table has the first ${count(solutions.length)}, and the download has all.` : '';
  return card('Solutions',
    tally(report, names, job, extent + rest),
    solutions[0]?.length > 0 && solutionTable(solutions, names));
}
