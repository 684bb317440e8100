// @ts-check
// Plays one run of Modify forwards and backwards.
import { inFull, nameOf } from '../answer/names.js';
import { button, fill, h, hint, scroller, turnOff } from '../ui/dom.js';
import { count, plural } from '../ui/format.js';
import { notice } from '../ui/notice.js';
import { clause } from './clause.js';
/** @import { Names, Step, Trace } from '../api/types.js' */

/** @type {Record<string, string>} */
const ENDINGS = {
  solution: 'Every clause is satisfied: this run found a solution.',
  falsified: 'The run fails, as every literal of this clause is false: ',
  outOfBits: 'The run gives up, as it has no bit left to guess with.',
  unfinished: 'The time ran out here. A weaker heuristic, such as unit, is faster.',
};

/** @param {Step} step */
const kindOf = (step) => (step.forced ? 'forced' : 'guessed');

/** @param {Step[]} taken The steps so far, of which the last is explained. @param {Names} names */
function explain(taken, names) {
  const step = taken.at(-1);
  if (!step) {
    return [h('p', {}, 'No variable has a value yet. Step forward, or use the arrow keys on the slider.')];
  }

  const falseLiterals = new Set(taken.slice(0, -1).map(({ variable, value }) => (value ? -variable : variable)));
  const clauses = step.clauses ?? [];
  const reason = clauses.length
    ? `, by ${plural(clauses.length, 'clause')}. Literals that are already false are struck out.`
    : ', as the heuristic rules out the other value.';
  return [
    h('p', {},
      h('strong', {}, `${inFull(step.variable, names)} is ${kindOf(step)} to be ${step.value}`),
      step.forced ? reason : ', as the heuristic derives neither value.'),
    clauses.length > 0
      && h('p', { class: 'row' },
        ...clauses.map((each) => clause(each, names, (literal) => falseLiterals.has(literal)))),
  ];
}

/** @param {Trace} trace @param {Names} names */
export function stepper({ order, bits, steps, outcome, falsifiedClause }, names) {
  const slider = h('input', {
    type: 'range', min: 0, max: steps.length, value: 0, 'aria-label': 'Step', oninput: () => go(slider.valueAsNumber),
  });
  const back = button('Back', () => go(slider.valueAsNumber - 1));
  const forward = button('Forward', () => go(slider.valueAsNumber + 1));
  const end = button('To the end', () => go(steps.length));
  const [tally, story] = [hint(), h('div', { class: 'story stack tight', role: 'status' })];
  const chips = order.map((variable, place) =>
    h('li', { title: nameOf(variable, names), onclick: () => go(place + 1) }));
  const board = scroller('Variables in the order of the run', h('ol', { class: 'steps bare' }, ...chips));

  /** @param {number} wanted The number of steps taken. */
  function go(wanted) {
    const taken = steps.slice(0, Math.max(0, wanted));
    const isOver = taken.length === steps.length;
    slider.valueAsNumber = taken.length;
    turnOff(back, taken.length === 0);
    turnOff(forward, isOver);
    turnOff(end, isOver);

    chips.forEach((chip, place) => {
      const step = taken.at(place);
      const kind = step ? kindOf(step) : 'open';
      chip.ariaCurrent = place === taken.length - 1 ? 'step' : null;
      if (chip.className !== kind) {
        chip.className = kind;
        fill(chip,
          names && h('span', { class: 'label' }, nameOf(order[place], names) ?? '\u00A0'),
          `x${order[place]}${step ? ` = ${Number(step.value)}` : ''}`, h('small', {}, kind));
      }
    });

    board.scrollTop = (chips[taken.length - 1]?.offsetTop ?? 0) - board.clientHeight / 2;

    const forced = taken.filter((step) => step.forced).length;
    tally.textContent = `Step ${count(taken.length)} of ${count(steps.length)}: `
      + `${count(forced)} forced, ${count(taken.length - forced)} guessed`;
    fill(story, ...explain(taken, names), isOver && notice(outcome === 'solution' ? 'info' : 'warning',
      ENDINGS[outcome], falsifiedClause && clause(falsifiedClause, names)));
  }

  go(0);
  return h('div', { class: 'stack stepper' },
    h('div', { class: 'row' }, back, forward, end, slider, tally),
    board,
    story,
    hint(...(bits ? ['The bits that this run used: ', h('code', {}, bits)] : ['This run used no bit.'])));
}
