// @ts-check
// What to do after a job: the questions that fit its verdict, and other runs. Each is a new job on the same formula.
import { spoken } from '../answer/premises.js';
import { QUESTIONS } from '../answer/questions.js';
import { algorithms, analyses } from '../api/catalog.js';
import { rerunAfresh, rerunJob } from '../api/jobs.js';
import { h, hint } from '../ui/dom.js';
import { form } from '../ui/field.js';
import { jobLink } from '../ui/navigation.js';
import { attempt, slot } from '../ui/notice.js';
import { kindOf } from './kinds.js';
import { openRerun, projectionOf } from './rerun.js';
/** @import { Job, Names } from '../api/types.js' */
/** @import { Child } from '../ui/dom.js' */

/** The options that carry over to a question. */
const KEPT = ['assume', 'lenient', 'timeLimit'];

/** The same run if its algorithm can write a proof, and otherwise the default. @param {Job} job */
async function prove(job) {
  const own = (await algorithms()).find(({ name }) => name === job.options.algorithm);
  return own?.options.includes('proof') ? rerunJob(job.id, { proof: true }) : rerunAfresh(job, { proof: true }, KEPT);
}

/** @param {Job} job @param {string} analysis */
async function ask(job, analysis) {
  const takesProjection = (await analyses()).find(({ name }) => name === analysis)?.options.includes('project');
  return rerunAfresh(job, { analysis, project: takesProjection ? projectionOf(job) : undefined }, KEPT);
}

/** @param {string} label @param {Child[]} children */
const group = (label, ...children) =>
  h('div', { class: 'row', role: 'group', 'aria-label': label }, hint(label), ...children);

/** @param {Job} job A finished one. @param {string | undefined} found Its verdict, if any. @param {Names} names */
export function followUps(job, found, names) {
  const [messages, projection] = [slot(), projectionOf(job)];

  /** @param {string} label @param {() => Promise<Job>} start @param {string} [title] */
  function starter(label, start, title) {
    const sender = h('button', { title }, label);
    return form('', sender, () => attempt(messages, () => openRerun(job, start)), sender);
  }

  const verdict = kindOf(job).isOneFormula ? found : undefined;
  const questions = QUESTIONS.filter(({ analysis, after }) => after === verdict && analysis !== job.kind);
  const again = jobLink(job.id, 'again');
  return h('div', { class: 'stack tight follow-ups' },
    questions.length > 0 && group('Ask next', ...questions.map(({ label, about, analysis }) =>
      starter(label, () => ask(job, analysis), about))),
    verdict === 'satisfiable' && projection && !job.options.project
      && hint(`A count or a list will be projected on ${spoken(projection, names)} again.`),
    group('Run again',
      verdict === 'unsatisfiable' && !job.options.proof && starter('with a proof', () => prove(job)),
      h('a', { class: 'button', href: `${again}?focus=assume` }, 'with assumptions…'),
      h('a', { class: 'button', href: again }, 'with other options…')),
    messages);
}
