// @ts-check
// One set, kept up to date.
import { provided } from '../answer/premises.js';
import { listJobs } from '../api/jobs.js';
import { cancelSet, deleteSet, getRuns, getSet, setRoute } from '../api/sets.js';
import { download } from '../job/downloads.js';
import { listLink } from '../list/pages.js';
import { confirmed } from '../ui/dialog.js';
import { bar, button, fill, h, hint, scroller } from '../ui/dom.js';
import { errand } from '../ui/errand.js';
import { count, duration, plural, words } from '../ui/format.js';
import { keepLive } from '../ui/live.js';
import { attempt, notice, slot } from '../ui/notice.js';
import { setName, statusBadge } from '../ui/status.js';
import { refresh } from '../ui/table.js';
import { inPageWords } from '../ui/wording.js';
import { cactusCard } from './cactus.js';
import { resultsCard, scoresCard } from './tables.js';
/** @import { JobSet, Run } from '../api/types.js' */

/** Each poll brings a row for every job, so a large set is polled less often. @param {JobSet} set */
const pollMs = (set) => Math.max(1000, set.progress.total);

/**
 * The set is read first, so that the rows of a finished one are final.
 * @param {string} id
 * @param {AbortSignal} signal
 * @returns {Promise<[JobSet, Run[]]>}
 */
const load = async (id, signal) => [await getSet(id, signal), await getRuns(id, signal)];

/** @param {JobSet['refused']} refused */
const refusedNotice = (refused) => notice('warning',
  h('strong', {}, `${plural(refused.length, 'file')} could not be run`),
  scroller('Refused files',
    h('ul', {}, ...refused.map(({ name, detail }) => h('li', {}, `${name}: ${inPageWords(detail)}`)))));

/** @param {JobSet} set */
const progressOf = ({ progress: { finished, total, failed } }) => h('div', { class: 'stack tight' },
  bar(finished / total, 'lead'),
  hint(`${count(finished)} of ${plural(total, 'job')} finished${failed ? `, of which ${count(failed)} failed` : ''}.`));

/** @param {string} id @param {AbortSignal} signal */
export async function setView(id, signal) {
  let [set, runs] = await load(id, signal);

  // All its jobs have the same assumptions, while each file has names of its own.
  const assuming = provided({ ...(await listJobs({ set: id, limit: 1 }, signal)).items[0]?.options }, undefined);
  const status = h('span', { role: 'status', 'aria-label': 'Status' });
  const [progress, scores, messages, ending] = [slot(), slot(), slot(), slot()];
  const [cactus, results] = [cactusCard(set.algorithms, signal), resultsCard(set.algorithms, runs)];

  const cancel = button('Cancel', () => attempt(messages, async () => {
    if (await confirmed('Cancel the set', 'Its unfinished jobs end for good. The others keep their results.')) {
      await errand(`Cancelling ${setName(set)}`, async () => {
        await cancelSet(id);
        return { said: `${setName(set)} is cancelled.` };
      });
      await reload();
      remove.focus();
    }
  }));
  const remove = button('Delete', () => attempt(messages, async () => {
    if (await confirmed('Delete the set', 'All its jobs are removed, with their formulas, results and proofs.')) {
      await errand(`Deleting ${setName(set)}`, async () => {
        await deleteSet(id);
        return { said: `${setName(set)} is deleted.`, replaces: '#/sets' };
      });
    }
  }));
  const buttons = h('div', { class: 'row' },
    download('CSV', setRoute(id, 'results'), messages, { Accept: 'text/csv' }),
    h('a', { class: 'button', href: listLink('jobs', { set: id }) }, 'Its jobs'), cancel, remove);

  function show() {
    document.title = `${words(set.state)} · ${setName(set)} · PPSZ`;
    cancel.hidden = Boolean(set.finishedAt);
    refresh(status, statusBadge(set.state));
    refresh(progress, progressOf(set));
    refresh(scores, scoresCard(set, runs));
    cactus.update(runs);
    results.update(runs);
  }

  async function reload() {
    if (!document.hidden) {
      [set, runs] = await load(id, signal);
      show();
    }
  }

  function onGone() {
    buttons.hidden = true;
    fill(status, statusBadge('deleted'));
    fill(ending, notice('warning', 'This set has been deleted. What follows is the last that was seen of it.'));
  }

  show();
  keepLive({ load: reload, pause: () => (set.finishedAt ? null : pollMs(set)), messages: ending, onGone }, signal);
  return h('div', { class: 'stack' },
    h('header', { class: 'row apart' },
      h('div', { class: 'title' },
        h('div', { class: 'row' }, h('h1', { tabindex: -1 }, setName(set)), status),
        h('p', { class: 'lede' }, `${plural(set.files, 'file')} · at most ${duration(set.timeLimit)} for each job`)),
      buttons),
    messages,
    ending,
    assuming && notice('info', `Each file was solved${assuming.slice(1)}.`),
    progress,
    set.refused.length > 0 && refusedNotice(set.refused),
    scores,
    cactus.element,
    results.element);
}
