// @ts-check
// Apache ECharts on a canvas. The library is large, so it is loaded when the first chart is drawn.
import { h } from './dom.js';

/** @typedef {{setOption(option: object): void, resize(): void, dispose(): void}} Chart */
/** @typedef {{init(element: HTMLElement): Chart}} Library */

/** @type {Promise<Library | undefined> | undefined} */
let loading;

/** Resolves to undefined while the service is away, and the next call tries again. */
const library = () => (loading ??= new Promise((resolve) => document.head.append(h('script', {
  src: 'lib/echarts.js',
  onload: () => resolve(Reflect.get(window, 'echarts')),
  onerror: () => resolve((loading = undefined)),
}))));

/** A canvas knows no style sheet, so this looks up a colour of the present theme. @param {string} name */
export function colour(name) {
  const probe = document.body.appendChild(h('span', { hidden: true }));
  probe.style.color = `var(--${name}, var(--muted))`;
  const { color } = getComputedStyle(probe);
  probe.remove();
  return color;
}

/**
 * A chart that follows its box's size and the theme.
 * @param {string} label
 * @param {() => object} option Makes the ECharts option from the present data.
 * @param {AbortSignal} signal
 */
export function chart(label, option, signal) {
  const element = h('div', { class: 'chart', role: 'img', 'aria-label': label });
  /** @type {Chart | undefined} */
  let drawn;

  async function draw() {
    const echarts = element.clientWidth > 0 ? await library() : undefined;
    if (echarts && !signal.aborted && element.clientWidth > 0) {
      drawn ??= echarts.init(element);
      drawn.setOption({
        animation: false,
        textStyle: { fontFamily: getComputedStyle(element).fontFamily },
        ...option(),
      });
    }
  }

  const sizes = new ResizeObserver(() => (drawn ? drawn.resize() : draw()));
  sizes.observe(element);
  addEventListener('themechange', draw, { signal });
  signal.addEventListener('abort', () => {
    sizes.disconnect();
    drawn?.dispose();
  });
  return { element, draw };
}
