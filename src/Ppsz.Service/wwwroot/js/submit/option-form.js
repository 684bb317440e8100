// @ts-check
// The question, the algorithm and their options, built from what the service says it takes.
import { QUESTIONS, questionOf } from '../answer/questions.js';
import { algorithms, analyses, parameters } from '../api/catalog.js';
import { USUALLY_ON } from '../api/jobs.js';
import { fill, h, hint } from '../ui/dom.js';
import { choices, field, textInput, valueOf } from '../ui/field.js';
import { inPageWords, labelOf } from '../ui/wording.js';
import { algorithmBoxes } from './algorithm-boxes.js';
/** @import { Algorithm, Parameter, Query } from '../api/types.js' */

/** Every job takes these. An algorithm or an analysis names only the options that it takes besides. */
const COMMON = ['timeLimit', 'tickLimit', 'assume', 'name', 'priority', 'lenient'];

/** The others are folded away. */
const PROMINENT = ['timeLimit', 'tickLimit', 'proof', 'limit', 'project'];

/** These are offered once a proof is asked for. */
const OF_PROOF = ['proofFormat', 'binaryProof', 'proofDefinitions'];

/** These would take the assistance away from a job that names no algorithm, so they need one to be picked. */
const TUNING = ['assist', 'heuristic', 'tau', 'leadShare'];

/** The algorithms for getting an answer. The others are there to study the papers. */
const EVERYDAY = ['portfolio'];

/** The choice, for a set, of more than one algorithm. */
const SEVERAL = 'several';

const SIDE_BY_SIDE = 'Each file gets a job for each of these. General runs unassisted.';

const ASSISTED = 'Suits any formula. The PPSZ search goes first, and clause learning and local search join it unless '
  + 'it is about to finish.';

/** What a job that names no algorithm runs. @param {Algorithm} algorithm The service's default. */
const asDefault = (algorithm) => (algorithm.options.includes('assist')
  ? { ...algorithm, summary: ASSISTED, options: algorithm.options.filter((name) => !TUNING.includes(name)) }
  : algorithm);

/** @param {Parameter} parameter */
function controlFor({ name, schema }) {
  const values = USUALLY_ON.includes(name) ? ['true', 'false'] : schema.enum;
  if (values) {
    return h('select', {}, h('option', { value: '' }, 'default'), ...choices(values));
  }
  return schema.type === 'boolean' ? h('input', { type: 'checkbox' }) : textInput();
}

/** @param {HTMLInputElement | HTMLSelectElement} control */
const valueIn = (control) =>
  (control.type === 'checkbox' ? control.matches(':checked') || undefined : valueOf(control));

/** @param {Algorithm} algorithm @param {boolean} isFromPapers */
const describe = ({ summary, bound, source, deterministic, complete }, isFromPapers) => [
  h('p', {}, summary),
  isFromPapers && h('p', { class: 'row' },
    h('span', { class: 'badge' }, deterministic ? 'Deterministic' : 'Randomized'),
    h('span', { class: 'badge' }, complete ? 'Can show unsatisfiability' : 'Only finds models')),
  isFromPapers && hint(`Bound: ${bound}. Source: ${source}.`),
];

/** @param {string[]} [alsoProminent] */
export async function optionForm(alsoProminent = []) {
  const [offered, studies, described] = await Promise.all([algorithms(), analyses(), parameters()]);
  const usual = asDefault(offered.find((each) => each.default) ?? offered[0]);
  const question = h('select', { onchange: update },
    h('option', { value: '' }, 'Find a solution'),
    ...QUESTIONS.map(({ analysis, label }) => h('option', { value: analysis }, label)));
  const fromPapers = offered.map(({ name }) => name).filter((name) => !EVERYDAY.includes(name));
  const everyday = h('optgroup', { label: 'For everyday use' },
    h('option', { value: '' }, 'Default'), ...choices(EVERYDAY));
  const select = h('select', { onchange: changeAlgorithm },
    everyday, h('optgroup', { label: 'From the papers' }, ...choices(fromPapers)));
  const several = h('option', { value: SEVERAL }, 'Several, side by side');
  const boxes = algorithmBoxes(offered, [usual.name, ...EVERYDAY]);
  const [questionField, algorithmField] = [field('Question', question), field('Algorithm', select)];
  const about = h('div', { class: 'stack tight' });

  // Each option has one control for all algorithms, so what was typed survives a change of algorithm.
  const methods = [...offered, ...studies.filter(({ name }) => questionOf(name))];
  const options = described
    .filter(({ name }) => COMMON.includes(name) || methods.some((each) => each.options.includes(name)))
    .map((parameter) => {
      const control = controlFor(parameter);
      const { name, description } = parameter;
      return { name, control, element: field(labelOf(name), control, inPageWords(description)) };
    });
  const controls = Object.fromEntries(options.map(({ name, control }) => [name, control]));
  const prominent = [...PROMINENT, ...alsoProminent];
  const group = (/** @type {boolean} */ isProminent) => h('div', { class: 'fields' },
    ...options.filter(({ name }) => prominent.includes(name) === isProminent).map(({ element }) => element));
  const inUse = h('span', { class: 'hint' });
  const more = h('details', { oninput: listInUse }, h('summary', {}, 'More options', inUse), group(false));

  const picked = () => offered.find(({ name }) => name === select.value) ?? usual;
  const asked = () => (questionField.hidden ? undefined : questionOf(question.value));

  /** Whether the present choice takes an option. Several algorithms have a heuristic each. @param {string} name */
  function takes(name) {
    if (select.value === SEVERAL) {
      return name !== 'heuristic' && boxes.chosen().length > 0
        && boxes.chosen().every((each) => each.options.includes(name));
    }
    return (studies.find((each) => each.name === asked()?.analysis) ?? picked()).options.includes(name);
  }

  function update() {
    const text = select.value === SEVERAL ? SIDE_BY_SIDE : asked()?.about;
    const wantsProof = controls.proof.matches(':checked');
    algorithmField.hidden = Boolean(asked());
    boxes.element.hidden = select.value !== SEVERAL;
    fill(about, ...(text ? [h('p', {}, text)] : describe(picked(), fromPapers.includes(select.value))));
    for (const { name, element } of options) {
      element.hidden = !COMMON.includes(name) && (!takes(name) || (OF_PROOF.includes(name) && !wantsProof));
    }
    listInUse();
  }

  /** No option may take effect out of sight. A heuristic is always chosen, so only another than the first counts. */
  function listInUse() {
    const labels = options
      .filter(({ element, control }) => more.contains(element) && !element.hidden && valueIn(control) !== undefined)
      .filter(({ name, control }) => name !== 'heuristic' || control.value !== picked().heuristics[0])
      .map(({ name }) => labelOf(name));
    inUse.textContent = labels.length ? ` (in use: ${labels.join(', ')})` : '';
  }

  function changeAlgorithm() {
    fill(controls.heuristic, ...choices(picked().heuristics));
    update();
  }

  controls.proof.addEventListener('change', update);
  boxes.element.addEventListener('change', update);
  changeAlgorithm();
  return {
    elements: [questionField, algorithmField, about, boxes.element, group(true), more],

    /** A set takes no question, and may have several algorithms. @param {boolean} isSet */
    adapt(isSet) {
      questionField.hidden = isSet;
      if (isSet) {
        everyday.append(several);
      } else {
        several.remove();
      }
      update();
    },

    /** @returns {Query} */
    read() {
      const given = options.filter(({ element }) => !element.hidden)
        .map(({ name, control }) => [name, valueIn(control)]);
      const method = select.value === SEVERAL ? { algorithms: boxes.read() } : { algorithm: valueOf(select) };
      return { ...(asked() ? { analysis: question.value } : method), ...Object.fromEntries(given) };
    },

    /** Shows the options of a job. @param {Query} values @param {string | null} focused The one to start in. */
    write(values, focused) {
      const isTuned = values.tau !== undefined || values.leadShare !== undefined
        || values.heuristic !== usual.heuristics[0];
      question.value = questionOf(`${values.analysis}`)?.analysis ?? '';
      const isUsual = values.assist && values.algorithm === usual.name && !isTuned;
      select.value = isUsual ? '' : `${values.algorithm ?? ''}`;
      changeAlgorithm();
      for (const { name, control } of options) {
        control.autofocus = name === focused;

        // The default's assistance is not the user's choice, and must not follow to an algorithm that is picked.
        if (values[name] !== undefined && !(isUsual && name === 'assist')) {
          Object.assign(control, control.type === 'checkbox' ? { checked: values[name] } : { value: values[name] });
        }
      }
      update();
    },

    /** Empties the options, which were meant for one formula. The question, the algorithm and Proof stay in sight. */
    clear() {
      for (const { control } of options.filter(({ name }) => name !== 'proof')) {
        Object.assign(control, control.type === 'checkbox' ? { checked: false } : { value: '' });
      }
      changeAlgorithm();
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
