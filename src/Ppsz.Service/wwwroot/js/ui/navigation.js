// @ts-check
// Links between views.
import { h } from './dom.js';

/** @param {string} id @param {string} [tab] */
export const jobLink = (id, tab) => `#/jobs/${id}${tab ? `/${tab}` : ''}`;

/** @param {HTMLElement} link @param {boolean} isCurrent */
export const markCurrent = (link, isCurrent) => (link.ariaCurrent = isCurrent ? 'page' : null);

/**
 * A row of links of which one is current. Their ids let the focus stay on them when the view is replaced.
 * @param {string} label
 * @param {{text: string, href: string, isCurrent: boolean}[]} links
 */
export const tabs = (label, links) => h('nav', { class: 'tabs', 'aria-label': label },
  ...links.map(({ text, href, isCurrent }) =>
    h('a', { id: `tab-${text.replaceAll(' ', '-')}`, href, 'aria-current': isCurrent && 'page' }, text)));
