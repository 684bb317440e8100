// @ts-check
// The set routes.
import { announced } from './changes.js';
import { formOf, readJson, route, send } from './client.js';
import { create } from './create.js';
/** @import { JobSet, Page, Query, Run } from './types.js' */

/** @param {string} id @param {string} [part] */
export const setRoute = (id, part) => route(`sets/${encodeURIComponent(id)}${part ? `/${part}` : ''}`);

/**
 * @param {File[]} files Formulas, or archives of them.
 * @param {Query} options
 * @param {(share: number) => void} onProgress
 * @returns {Promise<JobSet>}
 */
export const submitSet = (files, options, onProgress) =>
  create(route('sets'), { body: formOf(files, options), onProgress }, options);

/** @param {Query} query @param {AbortSignal} signal @returns {Promise<Page<JobSet>>} */
export const listSets = (query, signal) => readJson(route('sets', query), signal);

/** @param {string} id @param {AbortSignal} signal @returns {Promise<JobSet>} */
export const getSet = (id, signal) => readJson(setRoute(id), signal);

/** @param {string} id @param {AbortSignal} signal @returns {Promise<Run[]>} */
export const getRuns = async (id, signal) => (await readJson(setRoute(id, 'results'), signal)).items;

/** @param {string} id */
export const cancelSet = (id) => announced(send(setRoute(id, 'cancel'), { method: 'POST' }));

/** @param {string} id */
export const deleteSet = (id) => announced(send(setRoute(id), { method: 'DELETE' }));
