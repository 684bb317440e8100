// @ts-check
// The tab that runs several algorithms on one formula. The runs are ordinary jobs, and the address holds their ids.
// So does the browser tab, for a user who comes back by the link without them.
import { algorithms, mostSeconds } from '../api/catalog.js';
import { rerunAfresh } from '../api/jobs.js';
import { namesOf } from '../api/names.js';
import { inTab } from '../storage.js';
import { algorithmBoxes } from '../submit/algorithm-boxes.js';
import { card, fill, h, hint } from '../ui/dom.js';
import { field, form, textInput, valueOf } from '../ui/field.js';
import { jobLink } from '../ui/navigation.js';
import { attempt, messageOf, notice, slot } from '../ui/notice.js';
import { assumptionNotice } from './analysis.js';
import { followRuns } from './standings.js';
/** @import { Job } from '../api/types.js' */

const SECONDS = 5;
const CHOSEN_AT_FIRST = ['general', 'portfolio', 'ppsz', 'ppz', 'schoening'];

/** @param {Job} job @param {URLSearchParams} query @param {AbortSignal} signal */
export async function compareTab(job, query, signal) {
  const boxes = algorithmBoxes(await algorithms(), CHOSEN_AT_FIRST);
  const [seconds, memory] = [`${Math.min(SECONDS, await mostSeconds())}`, `compare.${job.id}`];
  const [timeLimit, sender] = [textInput(seconds), h('button', { class: 'primary' }, 'Compare')];
  timeLimit.placeholder = seconds;
  const [messages, standings] = [slot(), slot()];
  let following = new AbortController();

  /** @param {string[]} ids */
  function follow(ids) {
    following.abort();
    following = new AbortController();
    if (ids.length > 0 && !signal.aborted) {
      const runs = new URLSearchParams(ids.map((id) => ['run', id]));
      history.replaceState(null, '', `${jobLink(job.id, 'compare')}?${runs}`);
    }
    inTab.write(memory, ids);
    fill(standings, ids.length > 0 && followRuns(ids, AbortSignal.any([signal, following.signal])));
  }

  async function start() {
    // One algorithm may refuse a formula that the others take.
    const ids = [];
    for (const algorithm of boxes.read()) {
      try {
        ids.push((await rerunAfresh(job, { algorithm, timeLimit: valueOf(timeLimit) ?? seconds })).id);
      } catch (error) {
        messages.append(notice('error', `${algorithm}: ${messageOf(error)}`));
      }
      inTab.write(memory, ids);
    }
    follow(ids);
  }

  const names = await namesOf(job);
  follow(query.has('run') ? query.getAll('run') : inTab.read(memory) ?? []);
  return {
    element: card('Compare algorithms',
      hint('Each algorithm gets this formula as a job of its own, with its default options. General runs unassisted.'),
      assumptionNotice(job, names),
      form('stack', sender, () => attempt(messages, start),
        boxes.element,
        h('div', { class: 'toolbar' }, field('Seconds for each', timeLimit), sender)),
      messages,
      standings),
  };
}
