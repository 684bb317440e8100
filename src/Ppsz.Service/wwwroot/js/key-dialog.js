// @ts-check
// Asks for the API key.
import { service, setKey } from './api/client.js';
import { showDialog } from './ui/dialog.js';
import { h } from './ui/dom.js';
import { field } from './ui/field.js';
import { notice } from './ui/notice.js';

/** @type {Promise<boolean> | undefined} */
let open;

/**
 * Resolves to whether the key has changed. Requests that are refused together share one dialog.
 * @param {boolean} wasRefused Whether the service has just refused the key in use.
 */
export function askForKey(wasRefused) {
  return (open ??= ask(wasRefused).finally(() => (open = undefined)));
}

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
  if (answer) {
    setKey(answer === 'use' ? key.value.trim() : null, remember.checked);
  }
  return answer !== '';
}
