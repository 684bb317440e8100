// @ts-check
// Explains why a formula was refused, with the line that is wrong.
import { h } from '../ui/dom.js';
import { count } from '../ui/format.js';
import { notice } from '../ui/notice.js';
import { inPageWords } from '../ui/wording.js';
/** @import { Problem } from '../api/types.js' */

/** Only this much of a file is searched for the line. */
const MOST_BYTES = 16 << 20;

/** The characters shown on each side of the place. */
const REACH = 30;

/** @param {Problem} problem @param {number} line @param {Blob} formula */
export async function lineRefusal({ column, cause, detail }, line, formula) {
  return notice('error',
    h('strong', {}, `Line ${count(line)}${column ? `, column ${count(column)}` : ''}: `),
    inPageWords(cause ?? detail),
    await excerpt(formula, line, column ?? 1));
}

/** @param {Blob} formula @param {number} line @param {number} column */
async function excerpt(formula, line, column) {
  const text = await formula.slice(0, MOST_BYTES).text().catch(() => '');
  const isCompressed = /[\0-\b\uFFFD]/.test(text.slice(0, 256));
  const wrong = isCompressed ? undefined : text.split(/\r\n?|\n/, line)[line - 1];
  if (!wrong) {
    return null;
  }

  const place = column - 1;
  const token = /^\S*/.exec(wrong.slice(place, place + REACH))?.[0] ?? '';
  return h('pre', {},
    place > REACH && '…',
    wrong.slice(Math.max(0, place - REACH), place),
    h('mark', {}, token),
    wrong.slice(place + token.length, place + REACH),
    wrong.length > place + REACH && '…');
}
