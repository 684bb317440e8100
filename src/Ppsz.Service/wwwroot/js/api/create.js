// @ts-check
// Requests that make a job or a set. Each has an Idempotency-Key, so that a second try makes no second one.
import { Refusal, hasStatus, parseJson, send } from './client.js';
/** @import { Request } from './client.js' */

const KEY_TAKEN = 422;

/** @type {Map<string, string>} The keys of requests that may have arrived, although no answer did. */
const unanswered = new Map();

/** `crypto.randomUUID` is missing on a page that is served without TLS. */
export const newKey = () => crypto.getRandomValues(new BigUint64Array(2)).join('-');

/** Whether the service has said that it made nothing. @param {unknown} error */
export const isDeclined = (error) => error instanceof Refusal && error.problem.status < 500;

/** @param {string} url @param {Request} request @param {string} key */
export async function createWithKey(url, request, key) {
  const headers = { ...request.headers, 'Idempotency-Key': key };
  return parseJson(await (await send(url, { ...request, method: 'POST', headers })).text());
}

/**
 * Repeats the key of an earlier try that got no answer.
 * @param {string} url
 * @param {Request} request
 * @param {object} options What tells this request from others, besides its address and its formula.
 * @returns {Promise<any>}
 */
export async function create(url, request, options) {
  const identity = JSON.stringify([url, options]);
  const earlier = unanswered.get(identity);
  const key = earlier ?? newKey();
  unanswered.set(identity, key);
  try {
    const made = await createWithKey(url, request, key);
    unanswered.delete(identity);
    return made;
  } catch (error) {
    // The earlier try did arrive, and had another formula.
    if (earlier && hasStatus(error, KEY_TAKEN)) {
      unanswered.delete(identity);
      return create(url, request, options);
    }
    throw error;
  }
}
