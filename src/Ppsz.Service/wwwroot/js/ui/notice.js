// @ts-check
// Messages, and the errors that become them.
import { Refusal } from '../api/client.js';
import { fill, h } from './dom.js';
import { inPageWords } from './wording.js';
/** @import { Child } from './dom.js' */

/** @param {'error' | 'warning' | 'info'} kind @param {Child[]} children */
export const notice = (kind, ...children) =>
  h('div', { class: `notice ${kind}`, role: kind === 'error' ? 'alert' : 'status' }, ...children);

/** Whether the error only says that the user has moved on. @param {unknown} error */
export const isAbort = (error) => error instanceof DOMException && error.name === 'AbortError';

/** A TypeError is how fetch says that there was no answer. @param {unknown} error */
export function messageOf(error) {
  if (error instanceof Refusal) {
    const { detail, option, setting } = error.problem;
    return inPageWords(detail, option) + (setting ? ' The service’s operator sets this limit.' : '');
  }
  const message = error instanceof Error ? error.message : `${error}`;
  return error instanceof TypeError ? `The service did not answer (${message}). Try again in a moment.` : message;
}

/** @param {unknown} error */
export const errorNotice = (error) => notice('error', messageOf(error));

/** A place for messages. It takes no room while it is empty. */
export const slot = () => h('div', { class: 'slot stack' });

/**
 * Runs a task, and shows in a slot why it failed.
 * @param {HTMLElement} where
 * @param {() => Promise<unknown>} task
 */
export async function attempt(where, task) {
  fill(where);
  try {
    await task();
  } catch (error) {
    if (!isAbort(error)) {
      fill(where, errorNotice(error));
    }
  }
}
