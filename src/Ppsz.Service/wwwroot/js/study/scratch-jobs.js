// @ts-check
// Jobs that the page starts for itself, and deletes once it has read them, even if it is reloaded in between.
import { isDeclined, newKey } from '../api/create.js';
import { deleteJob, getJob, rerunJob } from '../api/jobs.js';
import { inTab } from '../storage.js';
/** @import { Query } from '../api/types.js' */

const WAIT_SECONDS = 10;

/** @returns {Record<string, [string, Query]>} The reruns whose jobs are not known yet, by their keys. */
const unanswered = () => inTab.read('scratch') ?? {};

/** @param {string} key @param {[string, Query]} [request] */
const note = (key, request) => inTab.write('scratch', { ...unanswered(), [key]: request });

/** If this fails, the job merely stays in the list. @param {string} id */
const discard = (id) => deleteJob(id).catch(() => {});

/** @param {string} key @param {string} source @param {Query} changes */
async function start(key, source, changes) {
  note(key, [source, changes]);
  const job = await rerunJob(source, changes, key).catch((error) => {
    if (isDeclined(error)) {
      note(key);
    }
    throw error;
  });
  note(key);
  return job;
}

/** Returns the finished job. @param {string} source @param {Query} changes @param {AbortSignal} signal */
export async function runScratchJob(source, changes, signal) {
  let job = await start(newKey(), source, changes);
  const onLeaving = () => discard(job.id);
  addEventListener('pagehide', onLeaving);
  try {
    while (!job.finishedAt) {
      job = await getJob(job.id, signal, WAIT_SECONDS);
    }
    return job;
  } finally {
    await discard(job.id);
    removeEventListener('pagehide', onLeaving);
  }
}

/** Deletes those whose ids a reload kept from arriving. The same request with the same key gives the same job. */
export function discardStrayJobs() {
  for (const [key, request] of Object.entries(unanswered())) {
    start(key, ...request).then(({ id }) => discard(id), () => {});
  }
}
