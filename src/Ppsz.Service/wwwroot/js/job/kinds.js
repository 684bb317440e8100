// @ts-check
// What the page says and offers for each kind of job. The service names the kind.
/** @import { Job, Query } from '../api/types.js' */

/**
 * @typedef {object} Kind
 * @property {boolean} isOneFormula Whether it has one verdict, of which more can be asked and which has a proof.
 * @property {boolean} isSearch Whether an algorithm answers it, so that it matters which search did.
 * @property {string} work What is not complete if it is stopped after its first solution.
 * @property {string} shrunk What is not minimal if it is stopped after its refutation, with a verb.
 * @property {string} [ifSatisfiable] What to add to a satisfiable verdict.
 * @property {{route: string, query?: Query, label: string}} [listing] The download of all that it has found.
 */

/** @type {Kind} */
const ANALYSIS = { isOneFormula: true, isSearch: false, work: 'analysis', shrunk: 'failed assumptions were' };

/** Where a kind differs from that. @type {Record<string, Partial<Kind>>} */
const KINDS = {
  solve: { isSearch: true },
  queries: { isOneFormula: false, listing: { route: 'answers', label: 'All answers' } },
  count: { work: 'count' },
  solutions: {
    work: 'list', listing: { route: 'solutions', query: { comments: true }, label: 'All listed solutions' },
  },
  backbone: { work: 'backbone' },
  core: { shrunk: 'core was', ifSatisfiable: 'A formula that has a model has no core.' },
};

/** @param {Job} job @returns {Kind} */
export const kindOf = ({ kind }) => ({ ...ANALYSIS, ...KINDS[kind] });
