// @ts-check
// A model, one page at a time, so that its size does not matter.
import { button, card, fill, h, hint, turnOff } from '../ui/dom.js';
import { choices, field } from '../ui/field.js';
import { count } from '../ui/format.js';

const PAGE_SIZE = 120;

/** @param {number[]} model One literal for each variable, in order. */
export function modelCard(model) {
  let [listed, page, sought] = [model, 0, 0];
  const filter = h('select', { onchange: list }, ...choices(['all', 'true', 'false']));
  const search = h('input', { type: 'number', min: 1, max: model.length, oninput: seek });
  const [previous, next] = [button('Previous', () => turn(page - 1)), button('Next', () => turn(page + 1))];
  const [cells, place] = [h('ul', { class: 'model bare' }), h('p', { class: 'hint', role: 'status' })];
  const pager = h('div', { class: 'row' }, previous, next);

  /** @param {number} wanted */
  function turn(wanted) {
    const last = Math.max(0, Math.ceil(listed.length / PAGE_SIZE) - 1);
    page = Math.max(0, Math.min(wanted, last));
    const start = page * PAGE_SIZE;
    const shown = listed.slice(start, start + PAGE_SIZE);
    fill(cells, ...shown.map((literal) =>
      h('li', { class: literal > 0 && 'true', 'aria-current': Math.abs(literal) === sought && 'true' }, `${literal}`)));

    const range = shown.length
      ? `Showing ${count(start + 1)} to ${count(start + shown.length)} of ${count(listed.length)}.`
      : 'There are none.';
    place.textContent = sought ? `Variable ${count(sought)} is ${model[sought - 1] > 0}. ${range}` : range;
    pager.hidden = last === 0;
    turnOff(previous, page === 0);
    turnOff(next, page === last);
  }

  function list() {
    listed = filter.value === 'all' ? model : model.filter((literal) => `${literal > 0}` === filter.value);
    [search.value, sought] = ['', 0];
    turn(0);
  }

  function seek() {
    sought = search.validity.valid ? Number(search.value) : 0;
    if (sought) {
      [filter.value, listed] = ['all', model];
    }
    turn(sought ? Math.floor((sought - 1) / PAGE_SIZE) : page);
  }

  turn(0);
  const trueCount = model.reduce((sum, literal) => sum + Number(literal > 0), 0);
  return card('Model',
    h('div', { class: 'toolbar' },
      field('Find variable', search),
      field('Show', filter),
      hint(`${count(trueCount)} true and ${count(model.length - trueCount)} false. A minus sign means false.`)),
    cells,
    h('div', { class: 'row apart' }, place, pager));
}
