// @ts-check
// Lets a job go on from a limit.
import { steerJob } from '../api/jobs.js';
import { h, hint } from '../ui/dom.js';
import { field, form, textInput } from '../ui/field.js';
import { duration } from '../ui/format.js';
import { attempt, slot } from '../ui/notice.js';
/** @import { Job } from '../api/types.js' */

/** Whether the job has had all the time that the service gives. @param {Job} job @param {number} mostSeconds */
export const isOutOfTime = ({ workedSeconds, options, result }, mostSeconds) =>
  Math.max(workedSeconds, result?.reason === 'timeLimit' ? options.timeLimit ?? 0 : 0) >= mostSeconds;

/**
 * Suggests twice the work so far.
 * @param {Job} job
 * @param {number} mostSeconds
 * @param {(job: Job) => void} onResumed
 */
export function resumeForm(job, mostSeconds, onResumed) {
  if (isOutOfTime(job, mostSeconds)) {
    return hint(`This service gives a job at most ${duration(mostSeconds)}, so this one cannot be resumed. `
      + 'Its operator can allow more.');
  }

  const { id, options, result, workedSeconds, progress } = job;
  const seconds = result?.reason === 'timeLimit' ? Math.ceil(2 * workedSeconds) : options.timeLimit ?? mostSeconds;
  const ticks = result?.reason === 'tickLimit'
    ? 2 * Math.max(progress.ticks, Number(options.tickLimit ?? 0))
    : options.tickLimit;
  const [timeLimit, tickLimit] = [textInput(`${Math.min(seconds, mostSeconds)}`), textInput(ticks?.toString())];
  [timeLimit.placeholder, tickLimit.placeholder] = ['the most', 'none'];
  const [sender, messages] = [h('button', { class: 'primary' }, 'Resume'), slot()];

  // An empty value removes the job's limit, where a missing one would keep it.
  const limit = (/** @type {HTMLInputElement} */ input, /** @type {unknown} */ present) =>
    input.value.trim() || (present === undefined ? undefined : '');
  const resume = async () => onResumed(await steerJob(id, 'resume',
    { timeLimit: limit(timeLimit, options.timeLimit), tickLimit: limit(tickLimit, options.tickLimit) }));
  return form('stack tight', sender, () => attempt(messages, resume),
    h('div', { class: 'toolbar' }, field('Time limit (s)', timeLimit), field('Tick limit', tickLimit), sender),
    hint('The search goes on where it stopped. A limit counts the work so far too.'),
    messages);
}
