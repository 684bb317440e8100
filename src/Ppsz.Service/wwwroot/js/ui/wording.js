// @ts-check
// The service writes for programs and operators. This puts its sentences into the words of the page's forms.
import { words } from './format.js';

/** The options whose own names would say too little as labels. @type {Record<string, string>} */
const LABELS = { limit: 'Most solutions', project: 'Project on', order: 'First variables' };

/** The options whose names are no English. */
const RUN_TOGETHER = /\b(timeLimit|tickLimit|leadShare|cacheBytes|proofFormat|binaryProof|proofDefinitions)\b/g;

/** The user's own text, which a message quotes. */
const QUOTED = /((?<!\w)'[^']*'(?!\w))/;

/** @param {string} option */
export const labelOf = (option) => LABELS[option] ?? words(option);

/** @param {string} text */
const reworded = (text) => text
  .replace(/ ?\(Ppsz__\w+\)/g, '')
  .replace(/If the line breaks were lost on the way, send [^.]*curl[^.]*\./, 'Check that no line breaks were lost.')
  .replace('The lenient option reads', 'Tick Lenient, under More options, to read')
  .replace(RUN_TOGETHER, (option) => labelOf(option).toLowerCase());

/** @param {string} text @param {string} [option] The one that the text is about. */
export function inPageWords(text, option) {
  const labelled = option && text.startsWith(`${option} `) ? labelOf(option) + text.slice(option.length) : text;
  return labelled.split(QUOTED).map((part, place) => (place % 2 ? part : reworded(part))).join('');
}
