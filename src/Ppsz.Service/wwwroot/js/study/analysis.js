// @ts-check
// Runs an analysis of a job's formula for one of the papers' tabs.
import { spoken, under } from '../answer/premises.js';
import { mostSeconds } from '../api/catalog.js';
import { afresh } from '../api/jobs.js';
import { card, fill, hint } from '../ui/dom.js';
import { count } from '../ui/format.js';
import { attempt, notice, slot } from '../ui/notice.js';
import { runScratchJob } from './scratch-jobs.js';
/** @import { Job, Names, Query } from '../api/types.js' */
/** @import { Child } from '../ui/dom.js' */

/** The service traces no larger formula. */
const MOST_VARIABLES = 2000;

const SECONDS = 10;

/** What a tab shows in place of an analysis, or null if the formula is small. @param {string} title @param {Job} job */
export const tooLarge = (title, { formula }) => (formula.variables <= MOST_VARIABLES ? null : card(title,
  hint(`This view takes up to ${count(MOST_VARIABLES)} variables. The formula has ${count(formula.variables)}.`)));

/** Says that a tab is not about the formula alone. @param {Job} job @param {Names} names */
export const assumptionNotice = ({ options: { assume = [] } }, names) => assume.length > 0
  && notice('info', `Everything here assumes ${spoken(assume, names)}. An assumption counts as a unit clause.`);

/** Why a tab has nothing to show. @param {Job} run @param {Names} names @param {string} consequence */
export const refutedNotice = (run, names, consequence) =>
  notice('info', `The formula is unsatisfiable${under(run, names)}, so ${consequence}.`);

/** @param {Job} job @param {AbortSignal} signal */
export function analyst(job, signal) {
  /** Returns the run, and its report unless the verdict is unsatisfiable. @param {Query} options */
  return async (options) => {
    const timeLimit = Math.min(SECONDS, await mostSeconds());
    const run = await runScratchJob(job.id, afresh(job, { ...options, timeLimit }), signal);
    const isRefuted = run.result?.verdict === 'unsatisfiable';
    if (!isRefuted && run.result?.analysis === undefined) {
      throw new Error(run.error ?? `The analysis did not finish within ${timeLimit} seconds.`);
    }
    return { run, report: /** @type {any} */ (isRefuted ? undefined : run.result?.analysis) };
  };
}

/**
 * Fills a box with what a task makes, or with why it failed. A task that a later one has overtaken shows nothing.
 * @param {HTMLElement} box
 * @param {() => Promise<Child>} task
 */
export function present(box, task) {
  const own = slot();
  fill(box, own);
  return attempt(own, async () => {
    fill(own, hint('Working…'));
    fill(own, await task());
  });
}
