// @ts-check
// The names of a formula's variables. The service reads the whole formula for them, so the latest are kept.
import { readJson } from './client.js';
import { jobRoute } from './jobs.js';
/** @import { Job, Names } from './types.js' */

/** More than a page of the job list has. */
const MOST_KEPT = 25;

/** @type {Map<string, {loading: Promise<Names>, names?: Names}>} By the formula's hash, the oldest first. */
const kept = new Map();

/** Those that have arrived so far. @param {Job} job */
export const knownNames = ({ formula }) => kept.get(formula.sha256)?.names;

/** If they cannot be had, an answer is still worth showing with numbers. @param {Job} job @returns {Promise<Names>} */
export async function namesOf({ id, formula: { hasNames, sha256 } }) {
  if (hasNames && !kept.has(sha256)) {
    /** @type {{loading: Promise<Names>, names?: Names}} */
    const entry = {
      loading: readJson(jobRoute(id, 'names')).then((names) => (entry.names = names), () => void kept.delete(sha256)),
    };
    kept.set(sha256, entry);
    [...kept.keys()].slice(0, -MOST_KEPT).forEach((oldest) => kept.delete(oldest));
  }
  return kept.get(sha256)?.loading;
}
