// @ts-check
// The answers to the queries of an incremental formula.
import { button, card, fill, h, hint } from '../ui/dom.js';
import { count } from '../ui/format.js';
import { longList } from '../ui/long-list.js';
import { slot } from '../ui/notice.js';
import { statusBadge } from '../ui/status.js';
import { denseTable } from '../ui/table.js';
import { modelCard } from './model.js';
import { literalLine } from './names.js';
import { spoken } from './premises.js';
/** @import { Answer, Job, Names } from '../api/types.js' */

/** @param {Answer[]} answers @param {Names} names @param {Job} job */
export function queriesCard(answers, names, job) {
  const [chosen, total, assumed] = [slot(), job.formula.queries ?? answers.length, job.options.assume ?? []];

  /** @param {number} place */
  function evidence(place) {
    const { verdict, model, failedAssumptions = [] } = answers[place];
    if (verdict === 'unsatisfiable') {
      return failedAssumptions.length ? literalLine(failedAssumptions, names) : 'No assumption is needed';
    }
    return !model ? 'The model is in the download' : button('Show model', () => {
      fill(chosen, modelCard(model, names, job, `Model of query ${count(place + 1)}`));
      chosen.scrollIntoView({ block: 'nearest' });
    }, 'pill');
  }

  const has = (/** @type {string} */ verdict) => (/** @type {number} */ place) => answers[place].verdict === verdict;
  const places = [...answers.keys()];
  const satisfiable = places.filter(has('satisfiable')).length;
  const rows = longList({
    items: places,
    find: { noun: 'query', numberOf: (place) => place + 1 },
    groups: { satisfiable: has('satisfiable'), unsatisfiable: has('unsatisfiable') },
    draw: (shown, sought) => denseTable('Answers', [
      { title: 'Query', kind: 'index', cell: (place) => `${place + 1}` },
      { title: 'Verdict', kind: 'index', cell: (place) => statusBadge(answers[place].verdict) },
      { title: 'Model or failed assumptions', cell: evidence },
    ], shown, sought),
  });
  return h('div', { class: 'stack' },
    card('Queries',
      hint(`${count(answers.length)} of ${count(total)} answered: ${count(satisfiable)} satisfiable and `
        + `${count(answers.length - satisfiable)} unsatisfiable. Each query assumes the literals of its line`,
      assumed.length > 0 && `, and also ${spoken(assumed, names)}`,
      '. Its failed assumptions are enough for its conflict, but some may not be needed.'),
      rows.element),
    chosen);
}
