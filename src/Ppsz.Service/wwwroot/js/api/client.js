// @ts-check
// Every request goes through here: it carries the key, asks for one, and outlasts a service that is away.
import { inTab, onDevice } from '../storage.js';
import { upload } from './upload.js';
/** @import { Problem, Query } from './types.js' */

/** @typedef {{headers?: Record<string, string>, onProgress?: (share: number) => void}} Extras */
/** @typedef {Omit<RequestInit, 'headers'> & Extras} Request */

const RETRY_MS = 1000;

/** A proxy's answers for a service that is down, and the service's own for a database that is. */
const OUTAGES = [502, 503, 504];

/** The key in use, and the two things that the page has to do for the client. */
export const service = {
  key: inTab.get('key') ?? onDevice.get('key'),

  /** @type {(isReachable: boolean) => void} */
  onReachable: () => {},

  /** @type {(wasRefused: boolean) => Promise<boolean>} Resolves to whether the key has changed. */
  onKeyNeeded: async () => false,
};

export class Refusal extends Error {
  /** @param {Problem} problem */
  constructor(problem) {
    super(problem.detail);
    this.problem = problem;
  }
}

/** @param {string | null} key @param {boolean} remember */
export function setKey(key, remember) {
  service.key = key;
  inTab.set('key', remember ? null : key);
  onDevice.set('key', remember ? key : null);
}

/** The values as text, without those that are undefined. @param {Query} query */
const fieldsOf = (query) =>
  Object.entries(query).filter(([, value]) => value !== undefined).map(([name, value]) => [name, `${value}`]);

/** @param {string} path A route of the API. @param {Query} query */
export function route(path, query = {}) {
  const fields = fieldsOf(query);
  return `api/v1/${path}${fields.length ? '?' : ''}${new URLSearchParams(fields)}`;
}

/**
 * A body with files and options, since a list of literals can be too long for an address.
 * @param {File[]} files
 * @param {Query} options
 */
export function formOf(files, options) {
  const form = new FormData();
  fieldsOf(options).forEach(([name, value]) => form.append(name, value));
  files.forEach((file) => form.append('file', file));
  return form;
}

/** Parses an answer. An option that a number could round, beyond 2^53, stays text. @param {string} text */
export const parseJson = (text) => JSON.parse(text.replace(/("(?:seed|tickLimit)":)(-?\d{16,})(?=[,}])/g, '$1"$2"'));

/** @param {number} milliseconds @param {AbortSignal} [signal] */
export async function sleep(milliseconds, signal) {
  await new Promise((resolve) => setTimeout(resolve, milliseconds));
  signal?.throwIfAborted();
}

/**
 * Sends a request once, and again with each new key.
 * @param {string} url
 * @param {Request} init
 * @returns {Promise<Response>} A successful response.
 * @throws {Refusal | TypeError} The second if the service cannot be reached.
 */
export async function send(url, init) {
  const key = service.key;
  const headers = { ...init.headers, ...(key ? { 'X-Api-Key': key } : {}) };
  const response = await (init.onProgress ? upload : fetch)(url, { ...init, headers });
  if (response.ok) {
    return response;
  }

  const status = response.status;
  const problem = await response.json().catch(() => null);
  if (status === 401 && (key !== service.key || (await service.onKeyNeeded(key !== null)))) {
    return send(url, init);
  }
  throw new Refusal({ detail: `The service answered with status ${status}.`, ...problem, status });
}

/** @param {unknown} error @param {number[]} statuses */
export const hasStatus = (error, ...statuses) => error instanceof Refusal && statuses.includes(error.problem.status);

/** @param {unknown} error */
export const isOutage = (error) => error instanceof TypeError || hasStatus(error, ...OUTAGES);

/**
 * GETs a body, for as long as it takes the service to come back.
 * @template T
 * @param {string} url
 * @param {(response: Response) => Promise<T>} take
 * @param {AbortSignal} [signal]
 */
export async function read(url, take, signal) {
  for (;;) {
    try {
      const body = await take(await send(url, { signal }));
      service.onReachable(true);
      return body;
    } catch (error) {
      signal?.throwIfAborted();
      service.onReachable(!isOutage(error));
      if (!isOutage(error)) {
        throw error;
      }
    }
    await sleep(RETRY_MS, signal);
  }
}

/** @param {string} url @param {AbortSignal} [signal] */
export const readJson = (url, signal) => read(url, async (response) => parseJson(await response.text()), signal);
