// @ts-check
// Light or dark: the system's choice, until the user picks the other one.
import { byId } from './ui/dom.js';
import { onDevice } from './storage.js';

const system = matchMedia('(prefers-color-scheme: dark)');
const systemTheme = () => (system.matches ? 'dark' : 'light');
let chosen = onDevice.get('theme');

function apply() {
  const theme = chosen ?? systemTheme();
  document.documentElement.dataset.theme = theme;
  byId('theme').ariaPressed = `${theme === 'dark'}`;
  dispatchEvent(new Event('themechange'));
}

byId('theme').addEventListener('click', () => {
  const other = (chosen ?? systemTheme()) === 'dark' ? 'light' : 'dark';
  chosen = other === systemTheme() ? null : other;
  onDevice.set('theme', chosen);
  apply();
});
addEventListener('storage', () => {
  chosen = onDevice.get('theme');
  apply();
});
system.addEventListener('change', apply);
apply();
