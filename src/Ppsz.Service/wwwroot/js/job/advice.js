// @ts-check
// What to try when a run is unlikely to end, with a button that starts the job again as suggested.
import { rerunJob } from '../api/jobs.js';
import { h } from '../ui/dom.js';
import { form } from '../ui/field.js';
import { attempt, notice, slot } from '../ui/notice.js';
import { openRerun } from './rerun.js';
/** @import { Job, Options } from '../api/types.js' */

/** @param {Options} suggested */
function labelFor({ learners, seed, proofFormat }) {
  if (proofFormat) {
    return `Start again with a ${String(proofFormat).toUpperCase()} proof`;
  }
  const change = learners ? `${learners} learners` : seed === undefined ? 'clause learning' : 'another seed';
  return `Start again with ${change}`;
}

/** @param {Job} first */
export function adviceNotice(first) {
  const [text, messages] = [h('p'), slot()];
  const sender = h('button', { class: 'primary' });
  let job = first;

  async function start() {
    const { suggestion } = job.result ?? job.progress;
    await openRerun(job, () => rerunJob(job.id, { ...suggestion?.options }));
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
