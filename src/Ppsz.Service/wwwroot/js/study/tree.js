// @ts-check
// The tab that draws a variable's frozen tree.
import { button, card, h, hint, scroller } from '../ui/dom.js';
import { field, form, valueOf } from '../ui/field.js';
import { count, literal } from '../ui/format.js';
import { notice, slot } from '../ui/notice.js';
import { save } from '../ui/save.js';
import { analyst, present, tooLarge } from './analysis.js';
import { clause } from './clause.js';
/** @import { Backbone, Job, Tree, Vertex } from '../api/types.js' */

const TITLE = 'Frozen tree';

/** @param {Vertex} vertex @returns {HTMLElement} */
const branch = (vertex) => h('li', {},
  h('div', { class: vertex.variable ? 'vertex' : 'vertex dummy' },
    h('strong', {}, vertex.variable ? `x${vertex.variable} = ${Number((vertex.literal ?? 0) > 0)}` : 'κ'),
    vertex.clause && clause(vertex.clause)),
  vertex.children.length > 0 && h('ul', {}, ...vertex.children.map(branch)));

/** @param {Tree} tree @param {boolean} isFrozen */
function drawing({ variable, root, dot }, isFrozen) {
  const box = scroller(`The tree of x${variable}`, root && h('ul', { class: 'tree' }, branch(root)));
  requestAnimationFrame(() => (box.scrollLeft = (box.scrollWidth - box.clientWidth) / 2));
  return h('div', { class: 'stack' },
    !isFrozen && notice('info', `x${variable} is liquid, so it has no frozen tree. This is its critical clause tree for `
      + 'one solution, in which a branch ends as soon as it reaches another solution.'),
    box,
    h('div', { class: 'row apart' },
      hint('A vertex shows its value in the solution. κ stands in where a clause brings no new variable.'),
      dot && button('Graphviz file', () => save(new Blob([dot]), `x${variable}.dot`), 'download')));
}

/** @param {Backbone} backbone @param {ReturnType<typeof analyst>} analyze */
function chooser({ frozen, liquid }, analyze) {
  /** @param {string} label @param {number[]} literals */
  const group = (label, literals) => literals.length > 0 && h('optgroup', { label },
    ...literals.map(Math.abs).map((value) => h('option', { value }, literal(value))));
  const variable = h('select', {}, group('Frozen', frozen), group('Liquid', liquid));
  const depth = h('input', { type: 'number', min: 0, placeholder: 'default' });
  const [output, sender] = [slot(), h('button', { class: 'primary' }, 'Draw')];

  const draw = () => present(output, async () => {
    const isFrozen = variable.selectedIndex < frozen.length;
    const analysis = isFrozen ? 'frozen-tree' : 'critical-tree';
    const tree = await analyze({ analysis, variable: variable.value, depth: valueOf(depth) });
    return drawing(/** @type {Tree} */ (tree), isFrozen);
  });

  const toolbar = form('toolbar', sender, draw, field('Variable', variable), field('Depth', depth), sender,
    hint(`${count(frozen.length)} frozen and ${count(liquid.length)} liquid`));
  draw();
  return h('div', { class: 'stack' }, toolbar, output);
}

/** @param {Job} job @param {AbortSignal} signal */
export function treeTab(job, signal) {
  const excuse = tooLarge(TITLE, job);
  if (excuse) {
    return { element: excuse };
  }

  const [analyze, output] = [analyst(job, signal), slot()];
  present(output, async () => {
    const isRefuted = job.result?.verdict === 'unsatisfiable';
    const backbone = /** @type {Backbone | null} */ (isRefuted ? null : await analyze({ analysis: 'backbone' }));
    if (!backbone) {
      return notice('info', 'The formula is unsatisfiable, so no variable is frozen.');
    }
    return backbone.frozen.length + backbone.liquid.length > 0
      ? chooser(backbone, analyze)
      : notice('info', 'No variable is known to be frozen or liquid.');
  });
  return {
    element: card(TITLE,
      hint('A variable is frozen if all solutions give it the same value. Flipping the variables on a path from the root '
        + 'falsifies the clause at its end, and that clause’s other variables are the children.'),
      output),
  };
}
