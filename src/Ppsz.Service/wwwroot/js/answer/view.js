// @ts-check
// What a finished job has found, besides its verdict.
import { card, h, hint, scroller } from '../ui/dom.js';
import { failedAssumptionsCard } from './conflict.js';
import { modelCard } from './model.js';
import { provided } from './premises.js';
import { queriesCard } from './queries.js';
import { questionOf } from './questions.js';
/** @import { Job, Names } from '../api/types.js' */

const MOST_REPORT_CHARACTERS = 20_000;

/**
 * The report of one of the papers' analyses that was submitted through the API.
 * @param {unknown} report
 * @param {Names} names
 * @param {Job} job
 */
function reportCard(report, names, { options }) {
  const text = JSON.stringify(report, null, 2);
  return card('Analysis',
    hint(`The report of ${options.analysis}${provided(options, names)}.`),
    scroller('Report', h('pre', {}, text.slice(0, MOST_REPORT_CHARACTERS))),
    text.length > MOST_REPORT_CHARACTERS && hint('This is the start. The result as JSON has all of it.'));
}

/** @param {Job} job A finished one. @param {Names} names */
export function answerCards(job, names) {
  const { model, analysis, failedAssumptions, queries } = job.result ?? {};
  if (queries) {
    return [queriesCard(queries, names, job)];
  }
  const question = questionOf(job.kind);
  const isAnswered = question && analysis !== undefined;
  return [
    analysis !== undefined && (question?.card ?? reportCard)(analysis, names, job),
    failedAssumptions && failedAssumptionsCard(failedAssumptions, names, job),
    !isAnswered && model && model.length > 0 && modelCard(model, names, job),
  ];
}
