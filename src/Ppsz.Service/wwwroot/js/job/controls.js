// @ts-check
// Pause, resume, cancel and delete.
import { deleteJob, steerJob } from '../api/jobs.js';
import { confirmed } from '../ui/dialog.js';
import { button, h, turnOff } from '../ui/dom.js';
import { errand } from '../ui/errand.js';
import { attempt, slot } from '../ui/notice.js';
import { jobName } from '../ui/status.js';
import { forgetHistory } from './history.js';
/** @import { Job } from '../api/types.js' */

/** @param {Job} first @param {(job: Job) => void} onChanged */
export function controls(first, onChanged) {
  const [id, name, messages] = [first.id, jobName(first), slot()];
  let isPaused = false;

  // One button for both, so that it keeps the focus.
  const toggle = button('Pause', async () => {
    if (!toggle.ariaDisabled) {
      turnOff(toggle, true);
      await attempt(messages, async () => onChanged(await steerJob(id, isPaused ? 'resume' : 'pause')));
      turnOff(toggle, false);
    }
  });

  const cancel = button('Cancel', () => attempt(messages, async () => {
    if (await confirmed('Cancel the job', 'Its search ends for good. A paused job can go on later.')) {
      onChanged(await steerJob(id, 'cancel'));
      remove.focus();
    }
  }));

  const remove = button('Delete', () => attempt(messages, async () => {
    if (await confirmed('Delete the job', 'Its formula, its result and its proof are removed.')) {
      await errand(`Deleting ${name}`, async () => {
        await deleteJob(id);
        forgetHistory(id);
        return { said: `${name} is deleted.`, replaces: '#/jobs' };
      });
    }
  }));

  return {
    element: h('div', { class: 'row' }, toggle, cancel, remove),
    messages,

    /** @param {Job} job */
    update(job) {
      toggle.hidden = cancel.hidden = Boolean(job.finishedAt);
      if (isPaused !== (job.state === 'paused')) {
        isPaused = !isPaused;
        toggle.textContent = isPaused ? 'Resume' : 'Pause';
        toggle.classList.toggle('primary', isPaused);
      }
    },
  };
}
