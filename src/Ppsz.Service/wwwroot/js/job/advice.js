// @ts-check
// What to try when a run is unlikely to end, with a button that starts the job again as suggested.
import { algorithms } from '../api/catalog.js';
import { resubmitter } from '../api/jobs.js';
import { h } from '../ui/dom.js';
import { form } from '../ui/field.js';
import { jobLink } from '../ui/navigation.js';
import { attempt, notice, slot } from '../ui/notice.js';
/** @import { Job, Options, Query } from '../api/types.js' */

/**
 * The job's options with the suggested ones, less those that only its own algorithm takes.
 * @param {Job} job
 * @param {Options} suggested
 * @returns {Promise<Query>}
 */
async function optionsFor({ options, priority }, suggested) {
  const { algorithm = options.algorithm } = suggested;
  const taken = algorithm === options.algorithm
    ? (await algorithms()).find(({ name }) => name === algorithm)?.options ?? []
    : ['shards'];
  const kept = Object.entries(options).filter(([name]) => ['timeLimit', 'tickLimit', ...taken].includes(name));
  return { ...Object.fromEntries(kept), priority, algorithm, ...suggested };
}

/** @param {Options} suggested */
function labelFor({ learners, seed }) {
  const change = learners ? `${learners} learners` : seed === undefined ? 'clause learning' : 'another seed';
  return `Start again with ${change}`;
}

/** @param {Job} first @param {AbortSignal} signal */
export function adviceNotice(first, signal) {
  const [text, messages, submit] = [h('p'), slot(), resubmitter(first, signal)];
  const sender = h('button', { class: 'primary' });
  let job = first;

  async function start() {
    const { suggestion } = job.result ?? job.progress;
    location.hash = jobLink((await submit(await optionsFor(job, suggestion?.options ?? {}))).id);
  }

  const element = notice('info', form('stack tight', sender, () => attempt(messages, start),
    h('div', { class: 'row apart' }, text, sender), messages));
  return {
    element,

    /** Changes only the text, so that the button keeps the focus. @param {Job} latest */
    update(latest) {
      job = latest;
      const { suggestion } = job.result ?? job.progress;
      const words = suggestion?.cause ?? job.progress.advice ?? '';
      [element.hidden, sender.hidden] = [!words, !suggestion];
      const label = labelFor(suggestion?.options ?? {});
      if (text.textContent !== words || sender.textContent !== label) {
        [text.textContent, sender.textContent] = [words, label];
      }
    },
  };
}
