// @ts-check
// The job routes.
import { announced } from './changes.js';
import { formOf, parseJson, readJson, route, send } from './client.js';
import { create, createWithKey } from './create.js';
/** @import { Job, Page, Query } from './types.js' */

const MAX_NAME_LENGTH = 200;

/** Enough of a formula to see whether it is JSON. */
const START_BYTES = 1024;

/** A file in a form needs a path, and this one gives its job no name. */
const NAMELESS = '/';

/** @param {string} id @param {string} [part] @param {Query} [query] */
export const jobRoute = (id, part, query) => route(`jobs/${encodeURIComponent(id)}${part ? `/${part}` : ''}`, query);

/** Makes any text a name that the service accepts. @param {string} text */
export const asJobName = (text) => text.replace(/\p{Cc}/gu, '').slice(0, MAX_NAME_LENGTH);

/** @param {Blob} formula @param {Query} options @param {(share: number) => void} onProgress @returns {Promise<Job>} */
export async function submitJob(formula, options, onProgress) {
  // JSON may have options of its own, which the service applies only if it is the whole body.
  if ((await formula.slice(0, START_BYTES).text()).trimStart().startsWith('{')) {
    const headers = { 'Content-Type': 'application/octet-stream' };
    return create(route('jobs', options), { headers, body: formula, onProgress }, options);
  }
  return create(route('jobs'), { body: formOf([new File([formula], NAMELESS)], options), onProgress }, options);
}

/** @param {Query} query @param {AbortSignal} signal @returns {Promise<Page<Job>>} */
export const listJobs = (query, signal) => readJson(route('jobs', query), signal);

/** @param {string} id @param {AbortSignal} signal @param {number} [wait] @returns {Promise<Job>} */
export const getJob = (id, signal, wait) => readJson(jobRoute(id, '', { wait }), signal);

/** @param {string} id @param {'pause' | 'resume' | 'cancel'} action @param {Query} [limits] @returns {Promise<Job>} */
export const steerJob = async (id, action, limits) =>
  parseJson(await (await announced(send(jobRoute(id, action, limits), { method: 'POST' }))).text());

/** The request outlives the page. @param {string} id */
export const deleteJob = (id) => announced(send(jobRoute(id), { method: 'DELETE', keepalive: true }));

/**
 * Makes a new job from the formula of another. It has that job's options too, where they still apply.
 * @param {string} id
 * @param {Query} changes They go in the body, as assumptions can be too long for an address.
 * @param {string} [key] An Idempotency-Key, for a caller that keeps its own.
 * @returns {Promise<Job>}
 */
export function rerunJob(id, changes, key) {
  const url = jobRoute(id, 'rerun');
  const request = { headers: { 'Content-Type': 'application/json' }, body: JSON.stringify(changes) };
  return key ? createWithKey(url, request, key) : create(url, request, changes);
}

/** The flags that are on unless they are turned off. */
export const USUALLY_ON = ['cardinality', 'parity', 'symmetry', 'proofDefinitions'];

/**
 * The changes that give a rerun the default for each option that is neither given nor kept.
 * @param {Job} job
 * @param {Query} options
 * @param {string[]} kept By default, those that say what the formula is.
 * @returns {Query}
 */
export function afresh(job, options, kept = ['assume', 'lenient']) {
  // An empty algorithm resets assist too, and proof=false resets binaryProof. Either would be refused as false.
  const implied = ['assist', ...(options.proof ? [] : ['binaryProof'])];
  const resets = Object.entries(job.options)
    .filter(([name]) => !kept.includes(name) && !implied.includes(name))
    .map(([name, value]) => [name, typeof value === 'boolean' ? USUALLY_ON.includes(name) : '']);
  const given = Object.entries(options).filter(([, value]) => value !== undefined);
  return Object.fromEntries([['algorithm', ''], ...resets, ...given]);
}

/** @param {Job} job @param {Query} options @param {string[]} [kept] */
export const rerunAfresh = (job, options, kept) => rerunJob(job.id, afresh(job, options, kept));
