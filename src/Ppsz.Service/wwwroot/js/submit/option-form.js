// @ts-check
// The algorithm and its options, built from what the service says it takes.
import { fill, h, hint } from '../ui/dom.js';
import { choices, field, textInput, valueOf } from '../ui/field.js';
import { words } from '../ui/format.js';
/** @import { Algorithm, Parameter, Query } from '../api/types.js' */

/** Every job takes these. An algorithm names only the options that it takes besides. */
const COMMON = ['timeLimit', 'tickLimit', 'assume', 'name', 'priority', 'lenient'];

/** The others are folded away. */
const PROMINENT = ['timeLimit', 'tickLimit', 'proof'];

/** These would take the assistance away from a job that names no algorithm, so they need one to be picked. */
const TUNING = ['assist', 'heuristic', 'tau', 'leadShare'];

const ASSISTED = 'The General-case PPSZ search goes first. Clause learning and local search join it unless it is '
  + 'about to finish. Suits any formula.';

/** What a job that names no algorithm runs. @param {Algorithm} algorithm The service's default. */
const asDefault = (algorithm) => (algorithm.options.includes('assist')
  ? { ...algorithm, summary: ASSISTED, options: algorithm.options.filter((name) => !TUNING.includes(name)) }
  : algorithm);

/** @param {Parameter} parameter */
function controlFor({ schema }) {
  if (schema.type === 'boolean') {
    return h('input', { type: 'checkbox' });
  }
  return schema.enum ? h('select', {}, ...choices(schema.enum)) : textInput();
}

/** @param {Algorithm} algorithm */
const describe = ({ summary, bound, source, deterministic, complete }) => [
  h('p', {}, summary),
  h('p', { class: 'row' },
    h('span', { class: 'badge' }, deterministic ? 'Deterministic' : 'Randomized'),
    h('span', { class: 'badge' }, complete ? 'Can show unsatisfiability' : 'Only finds models')),
  hint(`Bound: ${bound}. Source: ${source}.`),
];

/** @param {Algorithm[]} algorithms @param {Parameter[]} parameters */
export function optionForm(algorithms, parameters) {
  const usual = asDefault(algorithms.find((each) => each.default) ?? algorithms[0]);
  const select = h('select', { onchange: update },
    h('option', { value: '' }, 'Default'), ...choices(algorithms.map((each) => each.name)));
  const about = h('div', { class: 'stack tight' });

  // Each option has one control for all algorithms, so what was typed survives a change of algorithm.
  const options = parameters
    .filter(({ name }) => COMMON.includes(name) || algorithms.some((each) => each.options.includes(name)))
    .map((parameter) => {
      const control = controlFor(parameter);
      return { name: parameter.name, control, element: field(words(parameter.name), control, parameter.description) };
    });
  const group = (/** @type {boolean} */ isProminent) => h('div', { class: 'fields' },
    ...options.filter(({ name }) => PROMINENT.includes(name) === isProminent).map(({ element }) => element));
  const more = h('details', {}, h('summary', {}, 'More options'), group(false));

  function update() {
    const algorithm = algorithms.find(({ name }) => name === select.value) ?? usual;
    fill(about, ...describe(algorithm));
    for (const { name, control, element } of options) {
      element.hidden = !COMMON.includes(name) && !algorithm.options.includes(name);
      if (name === 'heuristic') {
        fill(control, ...choices(algorithm.heuristics));
      }
    }
  }

  update();
  return {
    elements: [field('Algorithm', select), about, group(true), more],

    /** @returns {Query} */
    read() {
      const given = options.filter(({ element }) => !element.hidden).map(({ name, control }) =>
        [name, control.type === 'checkbox' ? control.matches(':checked') || undefined : valueOf(control)]);
      return { algorithm: valueOf(select), ...Object.fromEntries(given) };
    },

    /** Marks the option that the service refused, and no other. @param {string} [refused] */
    blame(refused) {
      for (const { name, control } of options) {
        control.ariaInvalid = name === refused ? 'true' : null;
        if (name === refused) {
          more.open ||= more.contains(control);
          control.focus();
        }
      }
    },
  };
}
