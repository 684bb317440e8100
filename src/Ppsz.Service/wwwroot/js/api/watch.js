// @ts-check
// Follows a job's events. It uses fetch, because an EventSource cannot send the key.
import { hasStatus, isOutage, parseJson, send } from './client.js';
import { getJob, jobRoute } from './jobs.js';
/** @import { Job } from './types.js' */

const TOO_MANY_STREAMS = 429;

/**
 * Reports each state of a job up to its last, which has the model. Without a stream, it reports only the present one.
 * @param {Job} job As it was last seen.
 * @param {(job: Job) => void} onJob
 * @param {AbortSignal} signal
 * @throws A refusal with status 404 once the job is deleted.
 */
export async function watchJob({ id, finishedAt }, onJob, signal) {
  const job = (finishedAt || document.hidden ? null : await stream(id, onJob, signal)) ?? (await getJob(id, signal));
  signal.throwIfAborted();
  onJob(job);
}

/**
 * Returns the finished job, or null if the stream ends without it. A browser opens only six connections to a
 * service, so a tab gives up its stream when it is hidden.
 * @param {string} id
 * @param {(job: Job) => void} onJob
 * @param {AbortSignal} signal
 * @returns {Promise<Job | null>}
 */
async function stream(id, onJob, signal) {
  const closing = new AbortController();
  const open = AbortSignal.any([signal, closing.signal]);
  document.addEventListener('visibilitychange', () => closing.abort(), { signal: open });
  try {
    for await (const { type, data } of eventsOf(await send(jobRoute(id, 'events'), { signal: open }))) {
      const job = parseJson(data);
      if (type === 'done') {
        return job;
      }
      if (type === 'progress' && !job.finishedAt) {
        onJob(job);
      }
    }
  } catch (error) {
    if (!open.aborted && !isOutage(error) && !hasStatus(error, TOO_MANY_STREAMS)) {
      throw error;
    }
  } finally {
    closing.abort();
  }
  return null;
}

/** The service's events have one line of data each. @param {Response} response */
async function* eventsOf(response) {
  const reader = /** @type {ReadableStream} */ (response.body).pipeThrough(new TextDecoderStream()).getReader();
  let [type, unfinished] = ['', ''];
  for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
    // Only the new chunk is searched, as a model can make one line many megabytes long.
    const lines = chunk.value.split('\n');
    lines[0] = unfinished + lines[0];
    unfinished = lines.pop() ?? '';
    for (const line of lines) {
      if (line.startsWith('event:')) {
        type = line.slice('event:'.length).trim();
      } else if (line.startsWith('data:')) {
        yield { type, data: line.slice('data:'.length) };
      }
    }
  }
}
