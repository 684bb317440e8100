// @ts-check
// Where the formula comes from: typed or pasted text, a dropped or chosen file, or an example.
import { example } from '../api/catalog.js';
import { button, fill, h, hint } from '../ui/dom.js';
import { bytes } from '../ui/format.js';
import { attempt, notice, slot } from '../ui/notice.js';

/** A text area is slow with more characters than this, so longer text is kept as a file. */
const MOST_EDITABLE = 200_000;

const PLACEHOLDER = 'c Paste DIMACS here, or drop a file.\np cnf 3 2\n1 -2 0\n2 3 0';

/** @param {string[]} examples The names of the example files. */
export function formulaInput(examples) {
  /** @type {File | undefined} */
  let file;
  /** @type {string | undefined} The example that the text is, until it is edited. */
  let textName;

  const messages = slot();
  const attached = h('div', { class: 'attached', role: 'status', hidden: true });
  const picker = h('input', { type: 'file', hidden: true, onchange: () => takeFiles(picker.files) });
  const text = h('textarea', {
    'aria-label': 'Formula in DIMACS', placeholder: PLACEHOLDER, wrap: 'off', spellcheck: 'false', autocapitalize: 'off',
  });
  text.addEventListener('input', () => (textName = undefined));
  text.addEventListener('paste', (event) => {
    const pasted = event.clipboardData?.getData('text') ?? '';
    if (event.clipboardData?.files.length) {
      event.preventDefault();
      takeFiles(event.clipboardData.files);
    } else if (pasted.length > MOST_EDITABLE) {
      event.preventDefault();
      takeText(text.value.slice(0, text.selectionStart) + pasted + text.value.slice(text.selectionEnd), 'pasted.cnf');
    }
  });

  /** @param {File} [chosen] None brings the text area back. */
  function attach(chosen) {
    file = chosen;
    [text.hidden, attached.hidden] = [Boolean(file), !file];
    fill(messages);
    fill(attached, ...(file ? [h('strong', {}, file.name), hint(bytes(file.size)), button('Remove', detach)] : []));
  }

  function detach() {
    attach();
    text.focus();
  }

  /** @param {FileList | null} files */
  function takeFiles(files) {
    if (files?.length) {
      attach(files[0]);
      fill(messages, files.length > 1 && notice('warning', 'A job has one formula, so only the first file was taken.'));
    }
    picker.value = '';
  }

  /** @param {string} content @param {string} name */
  function takeText(content, name) {
    if (content.length > MOST_EDITABLE) {
      attach(new File([content], name));
    } else {
      attach();
      [text.value, textName] = [content, name];
    }
  }

  const pick = (/** @type {string} */ name) => attempt(messages, async () => takeText(await example(name), name));
  const element = h('section', { class: 'card stack formula', 'aria-label': 'Formula' },
    h('div', { class: 'row apart' }, h('h2', {}, 'Formula'), button('Choose a file…', () => picker.click()), picker),
    h('div', { class: 'row', role: 'group', 'aria-label': 'Examples' },
      hint('Examples'),
      ...examples.map((name) => button(name.replace(/\.cnf$/, ''), () => pick(name), 'pill'))),
    messages,
    text,
    attached);

  return {
    element,

    /** The formula and its name, or null if there is none yet. */
    read() {
      if (file) {
        return { content: file, name: file.name };
      }
      return text.value.trim() ? { content: new Blob([text.value]), name: textName } : null;
    },

    /** Takes files that are dropped anywhere, so that a near miss does not leave the page. @param {AbortSignal} signal */
    acceptDrops(signal) {
      const onDrag = (/** @type {DragEvent} */ event) => {
        if (event.dataTransfer?.types.includes('Files')) {
          event.preventDefault();
          element.classList.toggle('dropping', event.type === 'dragover');
          takeFiles(event.type === 'drop' ? event.dataTransfer.files : null);
        }
      };
      for (const type of /** @type {const} */ (['dragover', 'dragleave', 'drop'])) {
        addEventListener(type, onDrag, { signal });
      }
    },

    /** Moves the cursor to a line of the text, counted from 1, and selects it. @param {number} line */
    goTo(line) {
      if (!file) {
        const lines = text.value.split('\n', line);
        const end = lines.join('\n').length;
        text.focus({ preventScroll: true });
        text.setSelectionRange(end - (lines.at(-1)?.length ?? 0), end);
        text.scrollTop = (line - 3) * parseFloat(getComputedStyle(text).lineHeight);
      }
    },
  };
}
