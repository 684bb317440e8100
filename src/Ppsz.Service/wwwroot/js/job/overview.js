// @ts-check
// A job's first tab: the answer if there is one, the progress, and the details.
import { answerCards } from '../answer/view.js';
import { mostSeconds } from '../api/catalog.js';
import { namesOf } from '../api/names.js';
import { fill, h, hint } from '../ui/dom.js';
import { attempt, slot } from '../ui/notice.js';
import { adviceNotice } from './advice.js';
import { detailsCard } from './details.js';
import { instancesCard } from './instances.js';
import { outcomeCard } from './outcome.js';
import { figures, sharesCard } from './progress.js';
import { workChart } from './work-chart.js';
/** @import { Job } from '../api/types.js' */

/** @param {Job} first @param {(job: Job) => void} onResumed @param {AbortSignal} signal */
export function overviewTab(first, onResumed, signal) {
  const [answer, numbers, shares, details] = [slot(), slot(), slot(), slot()];
  const [advice, work, instances] = [adviceNotice(first), workChart(first.id, signal), instancesCard()];
  /** @type {string | undefined} */
  let shownStage;

  /** A later stage replaces the box, so a late answer shows nothing. @param {Job} job A finished one. */
  function ending(job) {
    const box = slot();
    attempt(box, async () => {
      fill(box, hint('Reading the answer…'));
      const [names, seconds] = await Promise.all([namesOf(job), job.resumable ? mostSeconds() : Infinity]);
      fill(box, outcomeCard(job, names, seconds, onResumed), ...answerCards(job, names));
    });
    return box;
  }

  return {
    element: h('div', { class: 'stack' },
      answer, advice.element, numbers, h('div', { class: 'work' }, shares, work.element), instances.element, details),

    /** @param {Job} job */
    update(job) {
      advice.update(job);
      fill(numbers, figures(job));
      fill(shares, sharesCard(job));
      work.update(job);
      instances.update(job.progress);

      // These hold controls, so they are left alone until the job ends or goes on.
      const stage = job.finishedAt ?? 'unfinished';
      if (stage !== shownStage) {
        shownStage = stage;
        fill(answer, job.finishedAt && ending(job));
        fill(details, detailsCard(job));
      }
    },
  };
}
