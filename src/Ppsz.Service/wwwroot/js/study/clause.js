// @ts-check
// A clause as a formula.
import { named } from '../answer/names.js';
import { h } from '../ui/dom.js';
/** @import { Names } from '../api/types.js' */

/**
 * @param {number[]} literals
 * @param {Names} names
 * @param {(literal: number) => boolean} [isFalse] Those that are struck out.
 */
export const clause = (literals, names, isFalse) => h('span', { class: 'clause' },
  '(',
  ...literals.flatMap((each, place) => [place > 0 && ' ∨ ', h(isFalse?.(each) ? 's' : 'span', {}, named(each, names))]),
  ')');
