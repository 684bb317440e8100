// @ts-check
// Links to a job's result, proof and formula.
import { send, service } from '../api/client.js';
import { jobRoute } from '../api/jobs.js';
import { h, hint } from '../ui/dom.js';
import { bytes } from '../ui/format.js';
import { attempt, slot } from '../ui/notice.js';
import { save } from '../ui/save.js';
/** @import { Job } from '../api/types.js' */

/**
 * A plain link streams to disk but cannot send a header. Where one is needed, the file is fetched and then saved.
 * @param {string} label
 * @param {string} href
 * @param {string} name
 * @param {HTMLElement} messages
 * @param {Record<string, string>} [headers]
 */
function download(label, href, name, messages, headers) {
  const onclick = (/** @type {Event} */ event) => {
    if (service.key !== null || headers) {
      event.preventDefault();
      attempt(messages, async () => save(await (await send(href, { headers })).blob(), name));
    }
  };
  return h('a', { class: 'button download', href, download: name, onclick }, label);
}

/** @param {Job} job */
export function resultDownloads({ id, name, proof, result }) {
  const [stem, messages] = [name?.replace(/\.cnf(\.\w+)?$/, '') || id, slot()];
  const noProof = proof?.reason ?? 'For a proof that you can check, submit the formula with the Proof option.';
  return h('div', { class: 'stack tight' },
    h('div', { class: 'row' },
      download('Result as text', jobRoute(id, 'result'), `${stem}.txt`, messages, { Accept: 'text/plain' }),
      download('Result as JSON', jobRoute(id, 'result'), `${stem}.json`, messages),
      proof?.available
        && download(`DRAT proof (${bytes(proof.bytes ?? 0)})`, jobRoute(id, 'proof'), `${id}.drat`, messages)),
    result?.verdict === 'unsatisfiable' && !proof?.available && hint(noProof),
    messages);
}

/** @param {Job} job */
export function formulaDownload({ id, name }) {
  const messages = slot();
  return h('div', { class: 'stack tight' },
    h('div', { class: 'row' }, download('Formula', jobRoute(id, 'formula'), name ?? `${id}.cnf`, messages)),
    messages);
}
