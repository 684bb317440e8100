// @ts-check
// The tab that runs a job's formula again, with a form that starts from the job's options.
import { Refusal } from '../api/client.js';
import { rerunAfresh } from '../api/jobs.js';
import { optionForm } from '../submit/option-form.js';
import { card, h, hint } from '../ui/dom.js';
import { form } from '../ui/field.js';
import { attempt, slot } from '../ui/notice.js';
import { openRerun, projectionOf } from './rerun.js';
/** @import { Job } from '../api/types.js' */

/** @param {Job} job @param {URLSearchParams} query Its `focus` names the option to put the cursor in. */
export async function againTab(job, query) {
  const options = await optionForm(['assume']);
  options.write(
    { ...job.options, project: projectionOf(job), name: job.name, priority: job.priority || undefined },
    query.get('focus'));
  const [sender, messages] = [h('button', { class: 'primary large' }, 'Run'), slot()];

  async function run() {
    const given = options.read();
    options.blame();
    try {
      await openRerun(job, () =>
        rerunAfresh(job, { ...given, name: given.name ?? '', priority: given.priority ?? 0 }, []));
    } catch (error) {
      options.blame(error instanceof Refusal ? error.problem.option : undefined);
      throw error;
    }
  }

  return {
    element: card('Run again',
      hint('This makes a new job from the stored formula. The present job stays as it is.'),
      form('stack again', sender, () => attempt(messages, run), ...options.elements, messages, sender)),
  };
}
