// @ts-check
// Asks for the API key, and gives it up.
import { service, setKey } from './api/client.js';
import { inTab } from './storage.js';
import { showDialog } from './ui/dialog.js';
import { h } from './ui/dom.js';
import { field } from './ui/field.js';
import { notice } from './ui/notice.js';

/** Carries a key that has been given up to the other tabs. */
const tabs = new BroadcastChannel('ppsz.key');

/** @type {Promise<boolean> | undefined} */
let open;

/**
 * Resolves to whether there is a new key to try. Requests that are refused together share one dialog.
 * @param {boolean} wasRefused Whether the service has just refused the key in use.
 */
export function askForKey(wasRefused) {
  return (open ??= ask(wasRefused).finally(() => (open = undefined)));
}

/** Only a new page is sure to hold nothing of the last owner's. */
function startOver() {
  document.body.hidden = true;
  location.reload();
}

tabs.addEventListener('message', ({ data: key }) => {
  if (key === service.key) {
    inTab.clear();
    startOver();
  }
});

/** @param {boolean} wasRefused */
async function ask(wasRefused) {
  // A header can hold only printable ASCII.
  const key = h('input', { type: 'password', required: true, autofocus: true, pattern: '[ -~]+', autocomplete: 'off' });
  const remember = h('input', { type: 'checkbox' });
  const answer = await showDialog(
    'This service needs a key',
    [
      wasRefused && notice('error', 'The service does not know that key.'),
      field('API key', key, 'Its operator can give you one. You see only the jobs of your own key.'),
      field('Remember it on this device', remember),
    ],
    [
      h('button', { class: 'primary', value: 'use' }, 'Use key'),
      service.key !== null && h('button', { value: 'forget', formnovalidate: true }, 'Forget key'),
      h('button', { formnovalidate: true }, 'Not now'),
    ]);
  if (!answer) {
    return false;
  }

  // A key that the service has refused was mistyped, and what the page holds is still this user's.
  const [former, next] = [service.key, answer === 'use' ? key.value.trim() : null];
  const isNewOwner = former !== null && former !== next && (next === null || !wasRefused);
  if (isNewOwner) {
    inTab.clear();
  }
  setKey(next, remember.checked);
  if (isNewOwner) {
    tabs.postMessage(former);
    startOver();
  }
  return !isNewOwner;
}
