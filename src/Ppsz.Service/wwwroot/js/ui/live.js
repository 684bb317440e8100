// @ts-check
// Keeps a view up to date.
import { nextChange } from '../api/changes.js';
import { Refusal, sleep } from '../api/client.js';
import { fill } from './dom.js';
import { attempt, messageOf, notice } from './notice.js';

const RETRY_MS = 2000;

/** A refusal that asking again would only repeat. @param {unknown} error */
const isFinal = (error) =>
  error instanceof Refusal && error.problem.status < 500 && ![408, 429].includes(error.problem.status);

/**
 * Loads again and again, also after a failure, which it shows until a load succeeds.
 * @param {object} view
 * @param {() => Promise<unknown>} view.load
 * @param {() => number | null} view.pause The milliseconds before the next load, or null to wait for a change.
 * @param {HTMLElement} view.messages
 * @param {() => void} [view.onGone] Shows that the subject has been deleted.
 * @param {AbortSignal} signal
 */
export const keepLive = ({ load, pause, messages, onGone }, signal) => attempt(messages, async () => {
  let [hasFailed, change] = [false, nextChange()];
  for (;;) {
    const milliseconds = hasFailed ? RETRY_MS : pause();
    await (milliseconds === null ? change : sleep(milliseconds));
    signal.throwIfAborted();
    change = nextChange();
    try {
      await load();
      hasFailed = false;
      fill(messages);
    } catch (error) {
      signal.throwIfAborted();
      if (onGone && error instanceof Refusal && error.problem.status === 404) {
        return onGone();
      }
      if (isFinal(error)) {
        throw error;
      }
      hasFailed = true;
      fill(messages, notice('warning', `This may be out of date, and the page keeps trying. ${messageOf(error)}`));
    }
  }
});
