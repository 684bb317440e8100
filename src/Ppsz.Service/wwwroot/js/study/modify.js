// @ts-check
// The tab that asks for a run of Modify.
import { parameters } from '../api/catalog.js';
import { namesOf } from '../api/names.js';
import { card, h, hint } from '../ui/dom.js';
import { choices, field, form, textInput, valueOf } from '../ui/field.js';
import { slot } from '../ui/notice.js';
import { analyst, assumptionNotice, present, refutedNotice, tooLarge } from './analysis.js';
import { stepper } from './stepper.js';
/** @import { Job, Trace } from '../api/types.js' */

const TITLE = 'PPSZ step by step';

/** The paper's heuristic looks at sets of τ clauses, which is slow for more variables than this. */
const MOST_FOR_TAU = 50;

/** Given bits are decoded, since `trace` gives up after the last bit even if all the rest is forced. */
const ANALYSES = /** @type {Record<string, string>} */ ({ solution: 'encode', random: 'trace', given: 'decode' });

/** The run as it goes without any bit. @param {Trace} trace @returns {Trace} */
function untilFirstGuess(trace) {
  const end = trace.steps.findIndex((step) => !step.forced);
  const steps = trace.steps.slice(0, end);
  return end < 0 ? trace : { order: trace.order, bits: '', outcome: 'outOfBits', steps };
}

/** @param {Job} job @param {AbortSignal} signal */
export async function modifyTab(job, signal) {
  const excuse = tooLarge(TITLE, job);
  if (excuse) {
    return { element: excuse };
  }

  const names = await namesOf(job);
  const heuristics = (await parameters()).find(({ name }) => name === 'heuristic')?.schema.enum ?? [];
  const heuristic = h('select', {}, ...choices(heuristics, job.formula.variables <= MOST_FOR_TAU ? 'tau' : 'unit'));
  const [seed, order, bits] = [textInput('0'), textInput(), textInput()];
  [order.placeholder, bits.placeholder] = ['such as 3,1,2', 'such as 0110'];
  const bitsField = field('Bits', bits);
  const guesses = h('select', { onchange: () => (bitsField.hidden = guesses.value !== 'given') },
    h('option', { value: 'solution' }, 'a solution’s'),
    h('option', { value: 'random', selected: job.result?.verdict !== 'satisfiable' }, 'random'),
    h('option', { value: 'given' }, 'my own'));
  bitsField.hidden = true;

  const [analyze, output, sender] = [analyst(job, signal), slot(), h('button', { class: 'primary' }, 'Run')];
  const start = () => present(output, async () => {
    // An empty value would mean no option at all, so a bit stands in and the run is cut where it would be used.
    const given = guesses.value === 'given' ? bits.value.trim() : undefined;
    const { run, report } = await analyze({
      analysis: ANALYSES[guesses.value],
      bits: given === '' ? '0' : given,
      heuristic: heuristic.value,
      seed: valueOf(seed),
      order: valueOf(order),
    });
    return report
      ? stepper(given === '' ? untilFirstGuess(report) : report, names)
      : refutedNotice(run, names, 'no run reaches a solution');
  });

  const element = card(TITLE,
    hint('One pass of PPSZ, which the papers call Modify, takes the variables in some order. A variable is forced if the '
      + 'heuristic can derive its value from the earlier ones, and is guessed otherwise. The fewer the guesses, the '
      + 'faster PPSZ is.'),
    assumptionNotice(job, names),
    form('toolbar', sender, start,
      field('Guesses', guesses), bitsField, field('Heuristic', heuristic), field('Seed', seed),
      field('First variables', order), sender),
    output);
  start();
  return { element };
}
