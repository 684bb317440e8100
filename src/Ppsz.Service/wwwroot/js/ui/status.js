// @ts-check
// How a job or a set is named and summed up, the same in every view.
import { h } from './dom.js';
import { words } from './format.js';
/** @import { Job, Result } from '../api/types.js' */

/** @type {Record<string, string>} */
const SEARCHES = {
  instance: 'Instances',
  cdcl: 'Clause learning',
  walk: 'Local search',
  cardinality: 'Counting',
  parity: 'Parity reasoning',
  symmetry: 'Symmetry breaking',
};

/** @param {string} search A `lane` field of the API. */
export const searchName = (search) => SEARCHES[search] ?? words(search);

/** @param {{algorithm?: string, assist?: boolean}} run A job's options, or one of a set's scores. */
export const algorithmName = ({ algorithm, assist }) => `${algorithm}${assist ? ', assisted' : ''}`;

/** What a job runs. @param {Job} job */
export const methodOf = ({ options }) => (options.algorithm ? algorithmName(options) : `${options.analysis} analysis`);

/** An id begins with the time, so its end is what tells jobs apart. @param {Job} job */
export const jobName = (job) => job.name ?? `Job ${job.id.slice(-8)}`;

/** @param {{id: string, name?: string}} set */
export const setName = (set) => set.name ?? `Set ${set.id.slice(-8)}`;

/** @param {{verdict?: string} | undefined} result */
export const isSolved = (result) => (result?.verdict ?? 'unknown') !== 'unknown';

/**
 * The verdict of a completed job, and the state of any other.
 * @param {{state: string, result?: {verdict?: string, reason?: string}}} job
 */
export function statusOf({ state, result }) {
  if (state !== 'completed' || !result?.verdict) {
    return state;
  }
  return isSolved(result) ? result.verdict : (result.reason ?? 'unknown');
}

/** @param {string} status */
export const statusBadge = (status) => h('span', { class: 'badge', 'data-status': status }, words(status));

/** @param {Job} job */
export const badge = (job) => statusBadge(statusOf(job));

/** @param {NonNullable<Result['foundBy']>} foundBy */
export function finder({ lane, instance, shard }) {
  const name = lane === 'lead' ? 'the lead' : (SEARCHES[lane]?.toLowerCase() ?? lane);
  return `${instance === undefined ? name : `instance ${instance}`}${shard === undefined ? '' : ` in shard ${shard}`}`;
}
