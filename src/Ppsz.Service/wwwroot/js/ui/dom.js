// @ts-check
// Builds elements. A string always becomes a text node, and nothing on the page is ever parsed as markup.

/** @typedef {Node | string | false | null | undefined} Child */

/** @param {Child[]} children */
const present = (children) => /** @type {(Node | string)[]} */ (children.filter(Boolean));

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Record<string, string | number | boolean | undefined | EventListener>} [attributes]
 *   A function listens to the event that it is named for, as in `onclick`. False and undefined are left out.
 * @param {Child[]} children
 */
export function h(tag, attributes = {}, ...children) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === 'function') {
      element.addEventListener(name.slice('on'.length), value);
    } else if (value !== undefined && value !== false) {
      element.setAttribute(name, value === true ? '' : `${value}`);
    }
  }
  element.append(...present(children));
  return element;
}

/** @param {Element} element @param {Child[]} children */
export const fill = (element, ...children) => element.replaceChildren(...present(children));

/** An element of index.html. @param {string} id */
export const byId = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

/** @param {string} label @param {EventListener} onclick @param {string} [kind] */
export const button = (label, onclick, kind) => h('button', { type: 'button', class: kind, onclick }, label);

/** @param {string} title @param {Child[]} children */
export const card = (title, ...children) =>
  h('section', { class: 'card stack', 'aria-label': title }, h('h2', {}, title), ...children);

/** @param {Child[]} children */
export const hint = (...children) => h('p', { class: 'hint' }, ...children);

/** A box that scrolls, by keyboard too. @param {string} label @param {Child} content */
export const scroller = (label, content) =>
  h('div', { class: 'scroller', role: 'group', 'aria-label': label, tabindex: 0 }, content);

/** A picture of a share that also stands nearby as text. @param {number} share From 0 to 1. @param {string} lane */
export function bar(share, lane) {
  const filled = h('span', { 'data-lane': lane });
  filled.style.width = `${100 * Math.min(1, share || 0)}%`;
  return h('span', { class: 'bar' }, filled);
}

/**
 * Turns a button off without the `disabled` attribute, which would drop the keyboard's focus.
 * @param {HTMLElement} element
 * @param {boolean} isOff
 */
export const turnOff = (element, isOff) => (element.ariaDisabled = isOff ? 'true' : null);
