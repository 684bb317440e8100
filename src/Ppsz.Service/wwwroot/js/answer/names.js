// @ts-check
// Variables and literals with the names that the formula's comments give them.
import { h } from '../ui/dom.js';
import { count, literal as numbered } from '../ui/format.js';
/** @import { Names } from '../api/types.js' */

/** A line of literals ends after this many. */
const MOST_IN_LINE = 30;

/** @param {number} literal @param {Names} names */
export const nameOf = (literal, names) => names?.[Math.abs(literal)];

/** Such as "¬Radio", or "¬x5" if it has no name. @param {number} literal @param {Names} names */
export const named = (literal, names) =>
  (nameOf(literal, names) ? `${literal < 0 ? '¬' : ''}${nameOf(literal, names)}` : numbered(literal));

/** Such as "Radio (x5)", for where the number may have to be typed. @param {number} variable @param {Names} names */
export const inFull = (variable, names) =>
  (nameOf(variable, names) ? `${nameOf(variable, names)} (x${variable})` : `x${variable}`);

/** Literals as DIMACS writes them, each beside its name. @param {number[]} literals @param {Names} names */
export const literalLine = (literals, names) => h('span', { class: 'literals' },
  ...literals.slice(0, MOST_IN_LINE).map((literal) =>
    h('span', {}, `${literal}`, nameOf(literal, names) && h('span', { class: 'label' }, ` ${named(literal, names)}`))),
  literals.length > MOST_IN_LINE && `and ${count(literals.length - MOST_IN_LINE)} more`);
