// @ts-check
// What an answer has assumed and what it was projected on. Without them it would pass for a fact about the formula.
import { kindOf } from '../job/kinds.js';
import { count, literal } from '../ui/format.js';
import { nameOf } from './names.js';
/** @import { Job, Names } from '../api/types.js' */

/** A phrase names this many, and counts the others. */
const MOST_NAMED = 6;

const lists = new Intl.ListFormat('en-GB');

/** Such as "Electric, not Radio and x9". @param {number[]} literals @param {Names} names */
export function spoken(literals, names) {
  const shown = literals.slice(0, MOST_NAMED)
    .map((each) => (nameOf(each, names) ? `${each < 0 ? 'not ' : ''}${nameOf(each, names)}` : literal(each)));
  const rest = literals.length - shown.length;
  return lists.format(rest > 0 ? [...shown, `${count(rest)} more`] : shown);
}

/**
 * The end of a sentence, such as ", assuming Electric, projected on Radio". It is empty if there is nothing to say.
 * @param {{assume?: number[], project?: number[]}} options
 * @param {Names} names
 */
export const provided = ({ assume, project }, names) =>
  (assume?.length ? `, assuming ${spoken(assume, names)}` : '')
  + (project ? `, projected on ${project.length ? spoken(project, names) : 'no variable'}` : '');

/**
 * The end of "unsatisfiable", such as " under Electric and Tow bar". It is empty if the formula itself has no model.
 * @param {Job} job
 * @param {Names} names
 */
export function under(job, names) {
  const culprits = (kindOf(job).isOneFormula ? job.result?.failedAssumptions : undefined) ?? job.options.assume;
  return culprits?.length ? ` under ${spoken(culprits, names)}` : '';
}

/** The end of a job's verdict. @param {Job} job @param {Names} names */
export const qualifier = (job, names) =>
  (job.result?.verdict === 'unsatisfiable' ? under(job, names) : provided({ assume: job.options.assume }, names));

/** The same, with the projection, as a phrase to stand beside a badge. @param {Job} job @param {Names} names */
export const premises = (job, names) =>
  (qualifier(job, names) + provided({ project: job.options.project }, names)).replace(/^,? /, '');
