// @ts-check
// How a job ended.
import { qualifier } from '../answer/premises.js';
import { h } from '../ui/dom.js';
import { duration, plural } from '../ui/format.js';
import { notice } from '../ui/notice.js';
import { finder, isSolved, statusOf } from '../ui/status.js';
import { inPageWords } from '../ui/wording.js';
import { resultDownloads } from './downloads.js';
import { followUps } from './follow-up.js';
import { kindOf } from './kinds.js';
import { isOutOfTime, resumeForm } from './resume.js';
/** @import { Job, Names, Result } from '../api/types.js' */

/** Why a job stopped early. @type {Record<string, string>} */
const CAUSES = {
  timeLimit: 'the time limit ran out',
  tickLimit: 'the tick limit ran out',
  memoryLimit: 'the search outgrew its memory',
  sizeLimit: 'the service has no room for more solutions',
  cancelled: 'the job was cancelled',
};

/** @type {Record<string, string>} */
const HEADLINES = { analyzed: 'The analysis is complete', failed: 'The job failed' };

/**
 * A report without a verdict, such as a cancelled job's, may have met solutions all the same.
 * @param {Result | undefined} result
 */
function verdictOf(result) {
  const { count = '0', frozen = [], liquid = [] } = /** @type {any} */ (result?.analysis ?? {});
  const hasMetSolution = count !== '0' || frozen.length + liquid.length > 0;
  return isSolved(result) ? result?.verdict : hasMetSolution ? 'satisfiable' : undefined;
}

/** @param {Job} job @param {Names} names */
function headline(job, names) {
  const [verdict, status] = [verdictOf(job.result), statusOf(job)];
  if (!verdict) {
    return HEADLINES[status] ?? (CAUSES[status] ? `Unknown: ${CAUSES[status]}` : 'Unknown');
  }
  const text = kindOf(job).isOneFormula ? verdict[0].toUpperCase() + verdict.slice(1) : `The last query is ${verdict}`;
  return text + qualifier(job, names);
}

/**
 * What the advice says of a suggestion stands beside the button that follows it instead.
 * @param {Job} job
 * @param {number} mostSeconds
 */
function adviceOf(job, mostSeconds) {
  const { advice = '', suggestion } = job.result ?? {};
  const rest = suggestion ? advice.split(suggestion.cause)[0] : advice;
  return inPageWords(isOutOfTime(job, mostSeconds) ? rest.replace(/^[^.]*timeLimit\. ?/, '') : rest);
}

/** @param {Job} job @param {Result} result One with a verdict. */
function explanation(job, result) {
  const [{ workedSeconds, options }, kind] = [job, kindOf(job)];
  const who = result.foundBy && kind.isSearch ? ` by ${finder(result.foundBy)}` : '';
  const when = `after ${duration(workedSeconds)} and ${plural(result.ticks, 'tick')}`;
  if (!kind.isOneFormula) {
    return `Every query was answered ${when}.`;
  }
  if (result.verdict === 'unsatisfiable') {
    const demand = !options.assume?.length ? 'clause'
      : result.failedAssumptions?.length === 0 ? 'clause, even without the assumptions'
        : 'clause and assumption. Without the assumptions, the formula may have solutions';
    return `Shown${who} ${when}. No assignment satisfies every ${demand}.`;
  }
  if (!kind.isSearch) {
    return `${result.reason ? 'Stopped' : 'Answered'} ${when}. ${kind.ifSatisfiable ?? ''}`.trim();
  }
  return `Found${who} ${when}. The model has been checked against every clause.`;
}

/** Says why a verdict comes with an answer that is not all it could be. @param {Job} job */
function cutShort(job) {
  const [verdict, cause] = [verdictOf(job.result), CAUSES[job.result?.reason ?? '']];
  if (!verdict || !cause) {
    return null;
  }
  return notice('warning', verdict === 'satisfiable'
    ? `The verdict is final, but the ${kindOf(job).work} is not complete: ${cause}.`
    : `The verdict is final, but ${cause} before the ${kindOf(job).shrunk} shrunk to the end.`);
}

/**
 * @param {Job} job A finished one.
 * @param {Names} names
 * @param {number} mostSeconds The largest time limit that the service takes.
 * @param {(job: Job) => void} onResumed
 */
export function outcomeCard(job, names, mostSeconds, onResumed) {
  const { result, error = '' } = job;
  const text = result && isSolved(result) ? `${explanation(job, result)} ` : inPageWords(error);
  const status = verdictOf(result) ?? statusOf(job);
  return h('section', { class: 'card stack outcome', 'aria-label': 'Outcome', 'data-status': status },
    h('div', {}, h('h2', {}, headline(job, names)), h('p', {}, text, adviceOf(job, mostSeconds))),
    result?.foundBy?.explanation && h('p', {}, result.foundBy.explanation),
    cutShort(job),
    ...(result?.warnings ?? []).map((warning) => notice('warning', inPageWords(warning))),
    job.resumable && resumeForm(job, mostSeconds, onResumed),
    result && resultDownloads(job),
    followUps(job, verdictOf(result), names));
}
