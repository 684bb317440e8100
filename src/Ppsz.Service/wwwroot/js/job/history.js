// @ts-check
// A job's work over time. The service keeps only the present, so the tab keeps what it has seen.
import { inTab } from '../storage.js';
/** @import { Job } from '../api/types.js' */

/** @typedef {{seconds: number, total: number, ticks: Record<string, number>}} Sample */

const MOST_SAMPLES = 400;

/** @param {string} id */
export const forgetHistory = (id) => inTab.set(`history.${id}`, null);

/** @param {string} id @returns {Sample[]} */
export const readHistory = (id) => inTab.read(`history.${id}`) ?? [];

/** Returns the samples with the job's present state as their last. @param {Sample[]} samples @param {Job} job */
export function record(samples, { id, workedSeconds: seconds, progress }) {
  // Ticks are counted less often than seconds, and a sample without new ones would draw a halt that never was.
  if (seconds === 0 || progress.ticks === (samples.at(-1)?.total ?? 0)) {
    return samples;
  }

  // A job goes back to its checkpoint when it loses its worker, and the later samples are then void.
  const searches = progress.lanes ?? [{ lane: 'search', ticks: progress.ticks }];
  const earlier = samples.filter((sample) => sample.seconds < seconds);
  const longer = [
    ...(earlier.length < MOST_SAMPLES ? earlier : thinned(earlier, seconds)),
    { seconds, total: progress.ticks, ticks: Object.fromEntries(searches.map(({ lane, ticks }) => [lane, ticks])) },
  ];
  if (longer.length > 1) {
    inTab.write(`history.${id}`, longer);
  }
  return longer;
}

/** Keeps at most half, evenly spread over the time. @param {Sample[]} samples @param {number} seconds */
function thinned(samples, seconds) {
  const bucket = (/** @type {Sample} */ sample) => Math.floor((sample.seconds / seconds) * (MOST_SAMPLES / 2));
  return samples.filter((sample, place) => place === 0 || bucket(sample) !== bucket(samples[place - 1]));
}
