// Opens Swagger UI at the submission, and adds a button for the upload, which it hides behind a list of media types.
const FORM = 'multipart/form-data';

if (!location.hash) {
  history.replaceState(null, '', '#/Jobs/submitJob');
}

function offerUpload() {
  const types = document.querySelector('#operations-Jobs-submitJob .body-param-content-type select');
  const header = types?.closest('.opblock-section-header');
  if (!header || header.querySelector('.upload-instead')) {
    return;
  }
  const button = Object.assign(document.createElement('button'), {
    className: 'btn upload-instead',
    textContent: 'Upload a file',
  });
  button.addEventListener('click', () => {
    types.value = FORM;
    types.dispatchEvent(new Event('change', { bubbles: true }));
  });
  header.insertBefore(button, header.lastElementChild);
}

// Swagger UI carries a body over to the next media type, and turns a form's fields into junk on the way.
// This runs before its own handler, which then finds nothing to carry and shows the example.
function dropFormFields({ target }) {
  const route = target.closest('.body-param-content-type')?.closest('.opblock');
  if (!route) {
    return;
  }
  const method = route.querySelector('.opblock-summary-method').textContent.toLowerCase();
  const pathMethod = [route.querySelector('[data-path]').dataset.path, method];
  if (typeof ui.oas3Selectors.requestBodyValue(...pathMethod) !== 'string') {
    ui.oas3Actions.setRetainRequestBodyValueFlag({ value: false, pathMethod });
    ui.oas3Actions.setRequestBodyValue({ value: undefined, pathMethod });
  }
}

document.addEventListener('change', dropFormFields, { capture: true });

let shownAnswer;

// The answer appears below the screen, and its verdict far down in a box that scrolls.
function showVerdict() {
  const answer = document.querySelector('#operations-Jobs-submitJob .live-responses-table .highlight-code');
  if (answer && answer.textContent !== shownAnswer) {
    shownAnswer = answer.textContent;
    const verdict = [...answer.querySelectorAll('span')].find((word) => word.textContent === '"verdict"');
    (verdict ?? answer).scrollIntoView({ block: 'center' });
  }
}

for (const improve of [offerUpload, showVerdict]) {
  new MutationObserver(improve).observe(document.documentElement, { childList: true, subtree: true });
}
