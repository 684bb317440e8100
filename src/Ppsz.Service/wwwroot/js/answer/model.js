// @ts-check
// A model: a table if its variables have names, and otherwise a grid of literals, which takes less room.
import { card, h, hint } from '../ui/dom.js';
import { count } from '../ui/format.js';
import { longList } from '../ui/long-list.js';
import { provided } from './premises.js';
import { BY_NUMBER, BY_VALUE, truth, variableTable } from './variables.js';
/** @import { Job, Names } from '../api/types.js' */

const GRID_SIZE = 120;

/** @param {number[]} literals @param {number} [sought] */
const grid = (literals, sought) => h('ul', { class: 'model bare' }, ...literals.map((literal) =>
  h('li', { class: literal > 0 && 'true', 'aria-current': literal === sought && 'true' }, `${literal}`)));

/**
 * @param {number[]} model One literal for each variable, in order.
 * @param {Names} names
 * @param {Job} job
 * @param {string} [title]
 */
export function modelCard(model, names, { options: { assume } }, title = 'Model') {
  const trueCount = model.reduce((sum, literal) => sum + Number(literal > 0), 0);
  const list = names
    ? variableTable(title, model, names, () => [{ title: 'Value', cell: truth }], BY_VALUE)
    : longList({ items: model, draw: grid, pageSize: GRID_SIZE, find: BY_NUMBER, groups: BY_VALUE });
  return card(title,
    hint(`${count(trueCount)} true and ${count(model.length - trueCount)} false${provided({ assume }, names)}.`,
      !names && ' A minus sign means false.'),
    list.element);
}
