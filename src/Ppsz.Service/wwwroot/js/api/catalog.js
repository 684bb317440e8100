// @ts-check
// What the service offers. It does not change while the page is open, so each part is read once.
import { read, readJson, route } from './client.js';
/** @import { Algorithm, Analysis, Parameter } from './types.js' */

/** @template T @param {() => Promise<T>} load */
function once(load) {
  /** @type {Promise<T> | undefined} */
  let loaded;
  return () => (loaded ??= load().catch((error) => {
    loaded = undefined;
    throw error;
  }));
}

/** @type {() => Promise<Algorithm[]>} */
export const algorithms = once(() => readJson(route('algorithms')));

/** @type {() => Promise<Analysis[]>} */
export const analyses = once(() => readJson(route('analyses')));

/** @type {() => Promise<Parameter[]>} The options of a submission, with their types and descriptions. */
export const parameters = once(async () =>
  (await readJson('swagger/v1/swagger.json')).paths['/api/v1/jobs'].post.parameters);

/** The largest time limit that the service takes. */
export const mostSeconds = async () =>
  (await parameters()).find(({ name }) => name === 'timeLimit')?.schema.maximum ?? Infinity;

/** @param {string} name */
export const example = (name) => read(`examples/${encodeURIComponent(name)}`, (response) => response.text());

/** The names of the example files, from a list that the build writes. */
export const examples = once(async () => (await example('index.txt')).split(/\r?\n/).filter(Boolean));
