// @ts-check
// A job's status wherever it stands outside the job's own answer.
import { knownNames, namesOf } from '../api/names.js';
import { h } from '../ui/dom.js';
import { badge } from '../ui/status.js';
import { premises } from './premises.js';
/** @import { Job } from '../api/types.js' */

/** It has numbers until the names arrive. @param {Job} job */
export function premisesOf(job) {
  const element = h('span', { class: 'premises' }, premises(job, knownNames(job)));
  if (element.textContent && !knownNames(job)) {
    namesOf(job).then((names) => (element.textContent = premises(job, names)));
  }
  return element;
}

/** @param {Job} job */
export const qualifiedBadge = (job) => h('span', {}, badge(job), ' ', premisesOf(job));
