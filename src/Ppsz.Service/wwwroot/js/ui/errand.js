// @ts-check
// Requests that can take a while. Their progress stays in sight, and the user is free to go elsewhere meanwhile.
import { button, byId, fill, h } from './dom.js';
import { percent } from './format.js';
import { messageOf } from './notice.js';

/**
 * @typedef {object} Ending
 * @property {string} said What a user who has moved on is told.
 * @property {string} [opens] The view of what was made. A user who has stayed is taken there.
 * @property {string} [replaces] The view that takes the place of one whose subject is gone.
 */

let moves = 0;
addEventListener('hashchange', () => moves++);

/**
 * @param {string} label What is going on, such as "Deleting the set".
 * @param {(onProgress: (share: number) => void) => Promise<Ending>} work
 * @throws What the work throws, for the view that started it to show.
 */
export async function errand(label, work) {
  const [start, address] = [moves, location.hash];
  const [meter, share] = [h('progress', { 'aria-label': label }), h('span', { 'aria-hidden': 'true' })];
  const line = byId('errands').appendChild(h('div', { class: 'notice info row' }, `${label}…`, meter, share));

  /** @param {string} kind @param {string} text @param {string} [href] */
  function report(kind, text, href) {
    const dismiss = () => line.remove();
    line.className = `notice ${kind} row`;
    fill(line, text, href && h('a', { href, onclick: dismiss }, 'Open it'), button('Dismiss', dismiss, 'pill'));
  }

  // Once all is sent, there is no telling how long the service takes to read it.
  function onProgress(/** @type {number} */ sent) {
    share.textContent = sent < 1 ? percent(sent) : '';
    sent < 1 ? (meter.value = sent) : meter.removeAttribute('value');
  }

  const { said, opens, replaces } = await work(onProgress).catch((error) => {
    moves === start ? line.remove() : report('error', `${label} failed. ${messageOf(error)}`);
    throw error;
  });
  if (moves !== start || location.hash !== address) {
    return report('info', said, opens);
  }

  line.remove();
  if (opens ?? replaces) {
    // The view stays until the next one has its data, and its forms must not be sent again meanwhile.
    byId('view').ariaBusy = 'true';
    opens ? location.assign(opens) : location.replace(`${replaces}`);
  }
}
