// @ts-check
// Labelled controls, and forms of them.
import { h, turnOff } from './dom.js';
/** @import { Child } from './dom.js' */

let fields = 0;

/** @param {string} label @param {HTMLInputElement | HTMLSelectElement} control @param {string} [help] */
export function field(label, control, help) {
  control.id ||= `field-${++fields}`;
  if (help) {
    control.setAttribute('aria-describedby', `${control.id}-help`);
  }
  return h('div', { class: control.type === 'checkbox' ? 'field check' : 'field' },
    h('label', { for: control.id }, label),
    control,
    help && h('p', { class: 'hint', id: `${control.id}-help` }, help));
}

/** @param {string[]} values @param {string} [chosen] */
export const choices = (values, chosen) =>
  values.map((value) => h('option', { value, selected: value === chosen }, value));

/** The service checks what is typed, so that there is one set of rules. @param {string} [value] */
export const textInput = (value) => h('input', { value, autocomplete: 'off', spellcheck: 'false' });

/** What is typed, or undefined for the service's default. @param {{value: string}} control */
export const valueOf = (control) => control.value.trim() || undefined;

/**
 * A form that cannot be sent again while it is being sent, or while its view is giving way to another.
 * @param {string} kind Its classes.
 * @param {HTMLButtonElement} sender Its submit button, which is among the children.
 * @param {() => Promise<unknown>} onSubmit
 * @param {Child[]} children
 */
export function form(kind, sender, onSubmit, ...children) {
  const onsubmit = async (/** @type {Event} */ event) => {
    event.preventDefault();
    if (!sender.ariaDisabled && !sender.closest('[aria-busy]')) {
      turnOff(sender, true);
      await onSubmit().finally(() => turnOff(sender, false));
    }
  };
  return h('form', { class: kind, onsubmit }, ...children);
}
