// @ts-check
// A set's two tables: the score of each algorithm, and what became of each file.
import { card, h, hint } from '../ui/dom.js';
import { count, duration, plural } from '../ui/format.js';
import { longList } from '../ui/long-list.js';
import { jobLink } from '../ui/navigation.js';
import { algorithmName, isSolved, statusBadge, statusOf } from '../ui/status.js';
import { denseTable, table } from '../ui/table.js';
import { inPageWords } from '../ui/wording.js';
/** @import { JobSet, Run, Score } from '../api/types.js' */

/** @param {JobSet} set @param {Run[]} runs */
export const scoresCard = ({ algorithms, timeLimit }, runs) => card('Scores',
  table('Algorithms', [
    { title: 'Algorithm', kind: 'name', cell: algorithmName },
    { title: 'Solved', kind: 'number', cell: (score) => `${count(score.solved)} of ${count(score.jobs)}` },
    { title: 'Satisfiable', kind: 'number', cell: (score) => count(score.satisfiable) },
    { title: 'Unsatisfiable', kind: 'number', cell: (score) => count(score.unsatisfiable) },
    { title: 'PAR-2', kind: 'number', cell: ({ par2 }) => (par2 === undefined ? '…' : `${par2.toFixed(3)} s`) },
  ], algorithms),
  hint('PAR-2 is the mean time of the finished jobs, where each that is not solved counts as '
    + `${duration(2 * timeLimit)}, twice the time limit. Lower is better.`),
  changesNote(runs));

/** @param {Run | undefined} run */
const outcome = (run) => run && h(run.jobId ? 'a' : 'span',
  { class: 'run', href: run.jobId && jobLink(run.jobId), title: run.error && inPageWords(run.error) },
  statusBadge(statusOf({ state: run.state, result: run })),
  run.state !== 'queued' && ` ${duration(run.seconds)}`,
  run.change && h('span', { class: 'hint' }, ` (${run.change} later)`));

/** @param {Run[]} runs */
function changesNote(runs) {
  const changed = runs.filter((run) => run.change).length;
  return changed > 0 && hint(`${plural(changed, 'job')} ${changed === 1 ? 'was' : 'were'} resumed or deleted later. `
    + 'The scores and the table show each job as it ended within the set’s own limits.');
}

/** @param {Run[]} runs */
const byFile = (runs) => [...Map.groupBy(runs, (run) => run.file).values()];

/** A row for each file and a column for each algorithm. @param {Score[]} algorithms @param {Run[]} first */
export function resultsCard(algorithms, first) {
  const rows = longList({
    items: byFile(first),
    namesOf: ([{ name }]) => [name],
    groups: {
      satisfiable: (runs) => runs.some((run) => run.verdict === 'satisfiable'),
      unsatisfiable: (runs) => runs.some((run) => run.verdict === 'unsatisfiable'),
      unsolved: (runs) => !runs.some(isSolved),
    },
    draw: (shown) => denseTable('Files', [
      { title: 'File', kind: 'label', cell: ([{ name }]) => name },
      ...algorithms.map((score) => ({
        title: algorithmName(score),
        cell: (/** @type {Run[]} */ runs) => outcome(runs.find((run) => run.algorithm === score.algorithm)),
      })),
      { title: 'Variables', kind: 'number', cell: ([{ variables }]) => count(variables) },
      { title: 'Clauses', kind: 'number', cell: ([{ clauses }]) => count(clauses) },
    ], shown),
  });
  return { element: card('Results', rows.element), update: (/** @type {Run[]} */ runs) => rows.update(byFile(runs)) };
}
