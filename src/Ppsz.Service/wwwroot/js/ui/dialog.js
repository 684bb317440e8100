// @ts-check
// Modal questions.
import { h } from './dom.js';
/** @import { Child } from './dom.js' */

/**
 * @param {string} title
 * @param {Child[]} content
 * @param {Child[]} buttons
 * @returns {Promise<string>} The value of the button that was pressed, which is empty for Escape.
 */
export function showDialog(title, content, buttons) {
  const dialog = h('dialog', { 'aria-label': title },
    h('form', { method: 'dialog', class: 'stack' },
      h('h2', {}, title), ...content, h('div', { class: 'row' }, ...buttons)));
  document.body.append(dialog);
  dialog.showModal();
  return new Promise((resolve) => dialog.addEventListener('close', () => {
    dialog.remove();
    resolve(dialog.returnValue);
  }));
}

/** Asks before something that cannot be undone. @param {string} action @param {string} consequence */
export async function confirmed(action, consequence) {
  const buttons = [
    h('button', { class: 'danger', value: 'yes' }, action),
    h('button', { autofocus: true }, 'Keep it'),
  ];
  return (await showDialog(`${action}?`, [h('p', {}, consequence)], buttons)) === 'yes';
}
