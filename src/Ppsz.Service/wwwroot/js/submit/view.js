// @ts-check
// The first view: a formula, its options, and the latest jobs.
import { examples } from '../api/catalog.js';
import { Refusal } from '../api/client.js';
import { asJobName, submitJob } from '../api/jobs.js';
import { submitSet } from '../api/sets.js';
import { JOBS } from '../list/jobs.js';
import { liveTable } from '../list/live-table.js';
import { inTab } from '../storage.js';
import { card, fill, h } from '../ui/dom.js';
import { errand } from '../ui/errand.js';
import { form } from '../ui/field.js';
import { plural } from '../ui/format.js';
import { jobLink, setLink } from '../ui/navigation.js';
import { errorNotice, notice, slot } from '../ui/notice.js';
import { requireReadable } from './files.js';
import { formulaInput } from './formula-input.js';
import { optionForm } from './option-form.js';
import { lineRefusal } from './refusal.js';

const RECENT_JOBS = 5;

/** @type {Awaited<ReturnType<typeof submitForm>> | undefined} Kept, so that a formula can be changed and sent again. */
let draft;

async function submitForm() {
  const [names, options] = await Promise.all([examples(), optionForm()]);
  const [input, messages] = [formulaInput(names, options.adapt), slot()];
  const sender = h('button', { class: 'primary large' }, 'Solve');

  /** @param {Node} message */
  function tell(message) {
    fill(messages, message);
    messages.scrollIntoView({ block: 'nearest' });
  }

  async function submit() {
    const [formula, set] = [input.read(), input.readSet()];
    fill(messages);
    options.blame();
    if (!formula) {
      input.goTo(1);
      tell(notice('error', 'There is no formula yet. Paste one, drop a file or pick an example.'));
      return;
    }

    try {
      const query = options.read();
      const name = query.name ?? (formula.name && asJobName(formula.name));
      const subject = set && set.length > 1 ? plural(set.length, 'file') : formula.name ?? 'the formula';
      await errand(`Sending ${subject}`, async (onProgress) => {
        await requireReadable(set ?? [formula.content]);
        const opens = set
          ? setLink((await submitSet(set, query, onProgress)).id)
          : jobLink((await submitJob(formula.content, { ...query, name }, onProgress)).id);
        options.clear();
        inTab.write('options', undefined);
        return { said: `The service has accepted ${subject}.`, opens };
      });
    } catch (error) {
      const problem = error instanceof Refusal ? error.problem : undefined;
      options.blame(problem?.option);
      if (problem?.line) {
        input.goTo(problem.line);
      }
      tell(problem?.line ? await lineRefusal(problem, problem.line, formula.content) : errorNotice(error));
    }
  }

  const panel = h('section', { class: 'card stack', 'aria-label': 'Options' }, ...options.elements, messages, sender);
  const element = form('submit', sender, submit, input.element, panel);
  options.write(inTab.read('options') ?? {}, null);
  for (const type of ['input', 'change']) {
    panel.addEventListener(type, () => input.readSet() || inTab.write('options', options.read()));
  }
  element.addEventListener('keydown', (event) => {
    if (event.key === 'Enter' && (event.ctrlKey || event.metaKey)) {
      element.requestSubmit();
    }
  });
  return { element, acceptDrops: input.acceptDrops };
}

/** @param {AbortSignal} signal */
export async function submitView(signal) {
  draft ??= await submitForm();
  signal.throwIfAborted();
  draft.acceptDrops(signal);
  document.title = 'Solve · PPSZ';
  return h('div', { class: 'stack' },
    h('header', {},
      h('h1', { tabindex: -1 }, 'Solve a formula'),
      h('p', { class: 'lede' }, 'Send a CNF in DIMACS, plain or compressed, and get an answer that you can check. '
        + 'Several files, a folder or an archive run as a set.')),
    draft.element,
    card('Latest jobs', liveTable(JOBS, { limit: RECENT_JOBS }, signal).element));
}
