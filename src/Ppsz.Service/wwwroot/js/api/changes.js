// @ts-check
// Says when something that has finished is worth reading again: a tab has changed a job, or the user has come back.

const tabs = new BroadcastChannel('ppsz.changes');
let wake = () => {};
let next = expect();

/** @returns {Promise<void>} */
function expect() {
  return new Promise((resolve) => (wake = resolve));
}

function noticeChange() {
  wake();
  next = expect();
}

export const nextChange = () => next;

/** Tells the other tabs once a request has succeeded. @template T @param {Promise<T>} request */
export async function announced(request) {
  const answer = await request;
  tabs.postMessage(null);
  return answer;
}

tabs.addEventListener('message', noticeChange);
addEventListener('focus', noticeChange);
document.addEventListener('visibilitychange', () => document.hidden || noticeChange());
