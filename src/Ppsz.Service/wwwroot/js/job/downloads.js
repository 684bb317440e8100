// @ts-check
// Links to a job's result, listings, proof and formula.
import { send, service } from '../api/client.js';
import { jobRoute } from '../api/jobs.js';
import { h, hint, scroller } from '../ui/dom.js';
import { bytes } from '../ui/format.js';
import { attempt, slot } from '../ui/notice.js';
import { save } from '../ui/save.js';
import { inPageWords } from '../ui/wording.js';
import { kindOf } from './kinds.js';
/** @import { Job } from '../api/types.js' */

/** The service names each file after its formula. @param {Response} response */
function fileName(response) {
  const encoded = /filename\*=UTF-8''([^;]+)/i.exec(response.headers.get('Content-Disposition') ?? '')?.[1];
  return decodeURIComponent(encoded ?? '');
}

/**
 * A plain link streams to disk but cannot send a header. Where one is needed, the file is fetched and then saved.
 * @param {string} label
 * @param {string} href
 * @param {HTMLElement} messages
 * @param {Record<string, string>} [headers]
 */
export function download(label, href, messages, headers) {
  const onclick = (/** @type {Event} */ event) => {
    if (service.key !== null || headers) {
      event.preventDefault();
      attempt(messages, async () => {
        const response = await send(href, { headers });
        save(await response.blob(), fileName(response));
      });
    }
  };
  return h('a', { class: 'button download', href, download: true, onclick }, label);
}

/** @param {Job} job */
const checkingAdvice = ({ options: { assume, lenient } }) => h('div', {},
  hint('The proof is of the formula with its assumptions, so a checker needs them too:'),
  scroller('Command to check the proof',
    h('code', {}, `ppsz check FORMULA --proof PROOF --assume ${assume}${lenient ? ' --lenient' : ''}`)));

/** @param {Job} job */
export function resultDownloads(job) {
  const [{ id, options, proof, result }, { listing, isOneFormula }] = [job, kindOf(job)];
  const { proofFormat = 'drat', binaryProof } = options;
  const proofLabel = `${proofFormat.toUpperCase()} proof (${binaryProof ? 'binary, ' : ''}${bytes(proof?.bytes ?? 0)})`;
  const [isRefuted, messages] = [result?.verdict === 'unsatisfiable', slot()];
  return h('div', { class: 'stack tight' },
    h('div', { class: 'row' },
      listing && !(isOneFormula && isRefuted)
        && download(listing.label, jobRoute(id, listing.route, listing.query), messages),
      download('Result as text', jobRoute(id, 'result'), messages, { Accept: 'text/plain' }),
      download('Result as JSON', jobRoute(id, 'result'), messages),
      proof?.available && download(proofLabel, jobRoute(id, 'proof'), messages)),
    isRefuted && proof?.reason && hint(inPageWords(proof.reason)),
    proof?.available && options.assume?.length ? checkingAdvice(job) : null,
    messages);
}

/** @param {Job} job */
export function formulaDownload({ id }) {
  const messages = slot();
  return h('div', { class: 'stack tight' },
    h('div', { class: 'row' }, download('Formula', jobRoute(id, 'formula'), messages)),
    messages);
}
