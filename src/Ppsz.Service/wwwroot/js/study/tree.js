// @ts-check
// The tab that draws a variable's frozen tree.
import { inFull, named } from '../answer/names.js';
import { provided } from '../answer/premises.js';
import { namesOf } from '../api/names.js';
import { button, card, h, hint, scroller } from '../ui/dom.js';
import { field, form, valueOf } from '../ui/field.js';
import { count } from '../ui/format.js';
import { notice, slot } from '../ui/notice.js';
import { save } from '../ui/save.js';
import { analyst, assumptionNotice, present, refutedNotice, tooLarge } from './analysis.js';
import { clause } from './clause.js';
/** @import { Backbone, Job, Names, Tree, Vertex } from '../api/types.js' */

const TITLE = 'Frozen tree';

/** @param {Vertex} vertex @param {Names} names @returns {HTMLElement} */
const branch = (vertex, names) => h('li', {},
  h('div', { class: vertex.variable ? 'vertex' : 'vertex dummy' },
    h('strong', {}, vertex.variable ? `${named(vertex.variable, names)} = ${Number((vertex.literal ?? 0) > 0)}` : 'κ'),
    vertex.clause && clause(vertex.clause, names)),
  vertex.children.length > 0 && h('ul', {}, ...vertex.children.map((child) => branch(child, names))));

/** @param {Tree} tree @param {boolean} isFrozen @param {Names} names */
function drawing({ variable, root, dot }, isFrozen, names) {
  const subject = inFull(variable, names);
  const box = scroller(`The tree of ${subject}`, root && h('ul', { class: 'tree' }, branch(root, names)));
  requestAnimationFrame(() => (box.scrollLeft = (box.scrollWidth - box.clientWidth) / 2));
  return h('div', { class: 'stack' },
    !isFrozen && notice('info', `${subject} is liquid, so it has no frozen tree. This is its critical clause tree `
      + 'for one solution, in which a branch ends as soon as it reaches another solution.'),
    box,
    h('div', { class: 'row apart' },
      hint('A vertex shows its value in the solution. κ stands in where a clause brings no new variable.'),
      dot && button('Graphviz file', () => save(new Blob([dot]), `x${variable}.dot`), 'download')));
}

/** @param {Backbone} backbone @param {ReturnType<typeof analyst>} analyze @param {Job} job @param {Names} names */
function chooser({ frozen, liquid, undecided }, analyze, { options: { assume } }, names) {
  /** @param {string} label @param {number[]} literals */
  const group = (label, literals) => literals.length > 0 && h('optgroup', { label },
    ...literals.map(Math.abs).map((value) => h('option', { value }, inFull(value, names))));
  const variable = h('select', {}, group('Frozen', frozen), group('Liquid', liquid));
  const depth = h('input', { type: 'number', min: 0, placeholder: 'default' });
  const [output, sender] = [slot(), h('button', { class: 'primary' }, 'Draw')];

  const draw = () => present(output, async () => {
    const isFrozen = variable.selectedIndex < frozen.length;
    const analysis = isFrozen ? 'frozen-tree' : 'critical-tree';
    const { report } = await analyze({ analysis, variable: variable.value, depth: valueOf(depth) });
    return drawing(report, isFrozen, names);
  });

  const toolbar = form('toolbar', sender, draw, field('Variable', variable), field('Depth', depth), sender,
    hint(`${count(frozen.length)} frozen and ${count(liquid.length)} liquid`,
      undecided > 0 && `, with ${count(undecided)} undecided when the time ran out`, provided({ assume }, names)));
  draw();
  return h('div', { class: 'stack' }, toolbar, output);
}

/** @param {Job} job @param {AbortSignal} signal */
export async function treeTab(job, signal) {
  const excuse = tooLarge(TITLE, job);
  if (excuse) {
    return { element: excuse };
  }

  const [analyze, output, names] = [analyst(job, signal), slot(), await namesOf(job)];
  present(output, async () => {
    const isRefuted = job.result?.verdict === 'unsatisfiable';
    const { run, report: backbone } = isRefuted ? { run: job, report: null } : await analyze({ analysis: 'backbone' });
    if (!backbone) {
      return refutedNotice(run, names, 'no variable is frozen');
    }
    return backbone.frozen.length + backbone.liquid.length > 0
      ? chooser(backbone, analyze, job, names)
      : notice('info', 'No variable is known to be frozen or liquid.');
  });
  return {
    element: card(TITLE,
      hint('A variable is frozen if all solutions give it the same value. Flipping the variables on a path from the root '
        + 'falsifies the clause at its end, and that clause’s other variables are the children.'),
      assumptionNotice(job, names),
      output),
  };
}
