// @ts-check
// How a job ended, and how it can go on from a limit.
import { steerJob } from '../api/jobs.js';
import { card, h, hint, scroller } from '../ui/dom.js';
import { field, form, textInput, valueOf } from '../ui/field.js';
import { duration, plural } from '../ui/format.js';
import { attempt, notice, slot } from '../ui/notice.js';
import { finder, statusOf } from '../ui/status.js';
import { resultDownloads } from './downloads.js';
/** @import { Job, Result } from '../api/types.js' */

const MOST_REPORT_CHARACTERS = 20_000;

/** @type {Record<string, string>} */
const HEADLINES = {
  satisfiable: 'Satisfiable',
  unsatisfiable: 'Unsatisfiable',
  timeLimit: 'Unknown: the time limit ran out',
  tickLimit: 'Unknown: the tick limit ran out',
  cancelled: 'Unknown: the job was cancelled',
  analyzed: 'The analysis is complete',
  failed: 'The job failed',
};

/**
 * The advice in the page's words. What it says of a suggestion stands beside the button that follows it instead.
 * @param {Result} result
 */
function adviceOf({ advice = '', suggestion }) {
  const rest = suggestion ? advice.split(suggestion.cause)[0] : advice;
  return rest.replace(/\b(time|tick)Limit\b/g, '$1 limit');
}

/** @param {Job} job */
function explanation({ result, error, workedSeconds, options }) {
  if (!result || result.verdict === 'unknown') {
    return result ? adviceOf(result) : error;
  }
  const who = result.foundBy ? ` by ${finder(result.foundBy)}` : '';
  const when = `after ${duration(workedSeconds)} and ${plural(result.ticks, 'tick')}`;
  return result.verdict === 'satisfiable'
    ? `Found${who} ${when}. The model has been checked against every clause.`
    : `Shown${who} ${when}. No assignment satisfies every clause${options.assume?.length ? ' and assumption' : ''}.`;
}

/** Suggests twice the work so far. @param {Job} job @param {(job: Job) => void} onResumed */
function resumeForm({ id, options, result, workedSeconds, progress }, onResumed) {
  const seconds = result?.reason === 'timeLimit' ? Math.ceil(2 * workedSeconds) : options.timeLimit;
  const ticks = result?.reason === 'tickLimit' ? 2 * Math.max(progress.ticks, options.tickLimit ?? 0) : options.tickLimit;
  const [timeLimit, tickLimit] = [textInput(seconds?.toString()), textInput(ticks?.toString())];
  const [sender, messages] = [h('button', { class: 'primary' }, 'Resume'), slot()];
  const resume = async () =>
    onResumed(await steerJob(id, 'resume', { timeLimit: valueOf(timeLimit), tickLimit: valueOf(tickLimit) }));
  return form('stack tight', sender, () => attempt(messages, resume),
    h('div', { class: 'toolbar' }, field('Time limit (s)', timeLimit), field('Tick limit', tickLimit), sender),
    hint('The search goes on where it stopped. A limit counts the work so far too.'),
    messages);
}

/** @param {Job} job A finished one. @param {(job: Job) => void} onResumed */
export const outcomeCard = (job, onResumed) =>
  h('section', { class: 'card stack outcome', 'aria-label': 'Outcome', 'data-status': statusOf(job) },
    h('div', {}, h('h2', {}, HEADLINES[statusOf(job)] ?? 'Unknown'), h('p', {}, explanation(job))),
    ...(job.result?.warnings ?? []).map((warning) => notice('warning', warning)),
    job.resumable && resumeForm(job, onResumed),
    job.result && resultDownloads(job));

/** The report of an analysis that was submitted through the API. @param {unknown} report */
export function reportCard(report) {
  const text = JSON.stringify(report, null, 2);
  return card('Analysis',
    scroller('Report', h('pre', {}, text.slice(0, MOST_REPORT_CHARACTERS))),
    text.length > MOST_REPORT_CHARACTERS && hint('This is the start. The result as JSON has all of it.'));
}
