// @ts-check
// Where the formula comes from: typed or pasted text, dropped or chosen files, or an example.
import { example } from '../api/catalog.js';
import { inTab } from '../storage.js';
import { button, fill, h, hint } from '../ui/dom.js';
import { field } from '../ui/field.js';
import { bytes, count, plural } from '../ui/format.js';
import { attempt, slot } from '../ui/notice.js';
import { droppedFiles } from './dropped.js';

/** A text area is slow with more characters than this, so longer text is kept as a file. */
const MOST_EDITABLE = 200_000;

const PASTED = 'pasted.cnf';
const ARCHIVE = /\.(zip|tar|tar\.\w+|t[gx]z|tbz2?|tzst)$/i;
const MOST_NAMES_SHOWN = 3;

const PLACEHOLDER = 'c Paste DIMACS, or drop files.\np cnf 3 2\n1 -2 0\n2 3 0';

/** @param {File[]} files */
function describe(files) {
  const size = bytes(files.reduce((sum, file) => sum + file.size, 0));
  if (files.length === 1) {
    return [h('strong', {}, files[0].name), hint(size)];
  }
  const names = files.slice(0, MOST_NAMES_SHOWN).map(({ name }) => name).join(', ');
  const others = files.length > MOST_NAMES_SHOWN && ` and ${count(files.length - MOST_NAMES_SHOWN)} more`;
  return [h('strong', {}, `A set of ${plural(files.length, 'file')}`), hint(names, others), hint(size)];
}

/**
 * @param {string[]} examples The names of the example files.
 * @param {(isSet: boolean) => void} onChange Is told whether the input is now a set of formulas.
 */
export function formulaInput(examples, onChange) {
  /** @type {File[]} */
  let files = [];
  /** @type {string | undefined} The example that the text is, until it is edited. */
  let textName;
  /** @type {string | undefined} The text of the attached file, if that stands for a long text. */
  let longText;
  /** @type {string[]} */
  let replaced = [];
  let wrongLine = 1;

  const [messages, aside] = [slot(), slot()];
  const attached = h('div', { class: 'attached', role: 'status', hidden: true });
  const picker = h('input', { type: 'file', multiple: true, hidden: true, onchange: () => takeFiles(picker.files) });

  // A zip may also be one compressed formula.
  const unpack = h('input', { type: 'checkbox', onchange: () => onChange(isSet()) });
  const unpackField = field('Run its files as a set', unpack);
  const isSet = () => files.length > 1 || unpack.checked;

  const text = h('textarea', {
    'aria-label': 'Formula in DIMACS', placeholder: PLACEHOLDER, wrap: 'off', spellcheck: 'false', autocapitalize: 'off',
  });

  // Text that is inserted at once may come as an event for each line, and is saved only after the last.
  let saving = 0;
  text.addEventListener('input', () => {
    textName = undefined;
    clearTimeout(saving);
    saving = setTimeout(() => inTab.set('text', text.value));
  });
  text.addEventListener('paste', (event) => {
    const pasted = event.clipboardData?.getData('text') ?? '';
    if (event.clipboardData?.files.length) {
      event.preventDefault();
      takeFiles(event.clipboardData.files);
    } else if (pasted.length > MOST_EDITABLE) {
      event.preventDefault();
      takeText(text.value.slice(0, text.selectionStart) + pasted + text.value.slice(text.selectionEnd));
    }
  });

  /** @param {File[]} chosen None brings the text area back. @param {string} [content] That of a long text. */
  function attach(chosen = [], content) {
    [files, longText, wrongLine] = [chosen, content, 1];
    unpack.checked = files.length === 1 && ARCHIVE.test(files[0].name);
    [text.hidden, attached.hidden] = [files.length > 0, files.length === 0];
    fill(messages);
    const buttons = h('div', { class: 'row' }, longText && button('Edit as text', edit), button('Remove', detach));
    fill(attached, ...(files.length ? [...describe(files), unpack.checked && unpackField, buttons] : []));
    onChange(isSet());
  }

  function detach() {
    attach();
    inTab.set('text', textName ? null : text.value);
    text.focus();
  }

  function edit() {
    const line = wrongLine;
    [text.value, textName] = [longText ?? '', undefined];
    attach();
    goTo(line);
  }

  /** Moves the cursor to a line of the text, counted from 1, and selects it. @param {number} line */
  function goTo(line) {
    wrongLine = line;
    if (!files.length) {
      const lines = text.value.split('\n', line);
      const end = lines.join('\n').length;
      text.focus({ preventScroll: true });
      text.setSelectionRange(end - (lines.at(-1)?.length ?? 0), end);
      text.scrollTop = (line - 3) * parseFloat(getComputedStyle(text).lineHeight);
    }
  }

  /** @param {FileList | null} list */
  function takeFiles(list) {
    if (list?.length) {
      attach([...list]);
    }
    picker.value = '';
  }

  /** @param {string} content @param {string} [name] That of an example. Other text is the user's own, and is kept. */
  function takeText(content, name) {
    inTab.set('text', name ? null : content);
    if (content.length > MOST_EDITABLE) {
      attach([new File([content], name ?? PASTED)], name ? undefined : content);
    } else {
      attach();
      [text.value, textName] = [content, name];
    }
  }

  /** The text that is the user's own, if any. */
  const ownText = () => longText ?? (textName || !text.value.trim() ? null : text.value);

  /** Keeps the texts that examples have replaced. @param {(string | null)[]} texts The next to come back is last. */
  function setAside(texts) {
    replaced = texts.filter((each) => each !== null);
    inTab.write('replaced', replaced);
    fill(aside, replaced.length > 0 && h('div', { class: 'row' }, button('Bring back my text', bringBack)));
  }

  function bringBack() {
    const own = ownText();
    takeText(replaced.pop() ?? '');
    setAside([own, ...replaced]);
    text.focus();
  }

  const pick = (/** @type {string} */ name) => attempt(messages, async () => {
    const [content, own] = [await example(name), ownText()];
    takeText(content, name);
    setAside([...replaced, own]);
  });
  const element = h('section', { class: 'card stack formula', 'aria-label': 'Formula' },
    h('div', { class: 'row apart' }, h('h2', {}, 'Formula'), button('Choose files…', () => picker.click()), picker),
    h('div', { class: 'row', role: 'group', 'aria-label': 'Examples' },
      hint('Examples'),
      ...examples.map((name) => button(name.replace(/\.cnf$/, ''), () => pick(name), 'pill'))),
    messages,
    aside,
    text,
    attached);

  takeText(inTab.get('text') ?? '');
  setAside(inTab.read('replaced') ?? []);
  return {
    element,
    goTo,

    /** The files of a set, or null if the input is none. */
    readSet: () => (isSet() ? files : null),

    /** The formula and its name, or null if there is none yet. */
    read() {
      if (files.length) {
        return { content: files[0], name: files[0].name };
      }
      return text.value.trim() ? { content: new Blob([text.value]), name: textName } : null;
    },

    /** Takes files that are dropped anywhere, so that a near miss does not leave the page. @param {AbortSignal} signal */
    acceptDrops(signal) {
      const onDrag = (/** @type {DragEvent} */ event) => {
        const data = event.dataTransfer;
        if (data?.types.includes('Files')) {
          event.preventDefault();
          element.classList.toggle('dropping', event.type === 'dragover');
          if (event.type === 'drop') {
            attempt(messages, async () => attach(await droppedFiles(data)));
          }
        }
      };
      for (const type of /** @type {const} */ (['dragover', 'dragleave', 'drop'])) {
        addEventListener(type, onDrag, { signal });
      }
    },
  };
}
