// @ts-check
// A clause as a formula.
import { h } from '../ui/dom.js';
import { literal } from '../ui/format.js';

/** @param {number[]} literals @param {(literal: number) => boolean} [isFalse] Those that are struck out. */
export const clause = (literals, isFalse) => h('span', { class: 'clause' },
  '(',
  ...literals.flatMap((each, place) => [place > 0 && ' ∨ ', h(isFalse?.(each) ? 's' : 'span', {}, literal(each))]),
  ')');
