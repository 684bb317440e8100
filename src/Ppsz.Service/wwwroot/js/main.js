// @ts-check
// Shows the view that the address names. Addresses are fragments, so the service has only one page to serve.
import { service } from './api/client.js';
import { jobView } from './job/view.js';
import { askForKey } from './key-dialog.js';
import { jobListView } from './list/jobs.js';
import { setListView } from './list/sets.js';
import { setView } from './set/view.js';
import { discardStrayJobs } from './study/scratch-jobs.js';
import { submitView } from './submit/view.js';
import { byId, fill, h } from './ui/dom.js';
import { markCurrent } from './ui/navigation.js';
import { errorNotice, isAbort } from './ui/notice.js';

const main = byId('view');
let visit = new AbortController();

/**
 * @param {string[]} path
 * @param {URLSearchParams} query
 * @param {AbortSignal} signal Aborts when the user leaves the view.
 */
async function viewOf([section, id, tab], query, signal) {
  if (!section) {
    return submitView(signal);
  }
  if (section === 'jobs') {
    return id ? jobView(id, tab ?? '', query, signal) : jobListView(query, signal);
  }
  if (section === 'sets') {
    return id ? setView(id, signal) : setListView(query, signal);
  }
  throw new Error('There is no page at this address.');
}

/** @param {unknown} error */
function errorView(error) {
  document.title = 'Error · PPSZ';
  return h('div', { class: 'stack' },
    h('h1', { tabindex: -1 }, 'This cannot be shown'),
    errorNotice(error),
    h('p', {}, h('a', { href: '#/jobs' }, 'Go to the job list')));
}

async function show() {
  visit.abort();
  const { signal } = (visit = new AbortController());
  const [path, query] = location.hash.replace(/^#\/?/, '').split('?');
  const steps = path.split('/');
  markCurrent(byId('to-solve'), steps[0] === '');
  markCurrent(byId('to-jobs'), steps[0] === 'jobs');
  markCurrent(byId('to-sets'), steps[0] === 'sets');

  // The old view stays until the new one has its data, so nothing flickers.
  main.ariaBusy = 'true';
  const view = await viewOf(steps, new URLSearchParams(query), signal)
    .catch((error) => (isAbort(error) ? null : errorView(error)));
  if (signal.aborted) {
    return;
  }

  const isFirst = !main.querySelector('h1');
  const focusedId = main.contains(document.activeElement) ? document.activeElement?.id : '';
  fill(main, view);
  main.ariaBusy = null;

  // A tab or a filter keeps the focus, and a field may ask for it. Any other move starts at the top of the page.
  const target = (focusedId && document.getElementById(focusedId)) || main.querySelector('[autofocus]');
  if (target instanceof HTMLElement) {
    target.focus();
  } else if (!isFirst) {
    scrollTo(0, 0);
    main.querySelector('h1')?.focus({ preventScroll: true });
  }
}

service.onReachable = (isReachable) => (byId('offline').hidden = isReachable);
service.onKeyNeeded = (wasRefused) => {
  byId('key').hidden = false;
  return askForKey(wasRefused);
};
byId('key').hidden = service.key === null;
byId('key').addEventListener('click', async () => (await askForKey(false)) && show());
addEventListener('hashchange', show);
show();
discardStrayJobs();
