// @ts-check
// The ticks of each search against the seconds worked.
import { chart, colour } from '../ui/chart.js';
import { card } from '../ui/dom.js';
import { compact, duration } from '../ui/format.js';
import { searchName } from '../ui/status.js';
import { readHistory, record } from './history.js';
/** @import { Job } from '../api/types.js' */
/** @import { Sample } from './history.js' */

/** @param {Sample[]} samples */
function optionFor(samples) {
  const [ink, muted, line] = [colour('ink'), colour('muted'), colour('line')];
  const axis = { type: 'value', axisLine: { show: false }, axisTick: { show: false }, splitNumber: 4 };
  return {
    grid: { left: 56, right: 12, top: 44, bottom: 26 },
    legend: { top: 5, left: 56, padding: 0, itemGap: 8, icon: 'circle', itemWidth: 10, textStyle: { color: muted } },

    // The other mode writes HTML with inline styles, which the content security policy forbids.
    tooltip: {
      trigger: 'axis', renderMode: 'richText', confine: true, valueFormatter: compact,
      backgroundColor: colour('card'), borderColor: line, textStyle: { color: ink },
      axisPointer: { label: { formatter: (/** @type {{value: number}} */ { value }) => `after ${duration(value)}` } },
    },
    xAxis: {
      ...axis, max: 'dataMax', splitLine: { show: false },
      axisLabel: { color: muted, showMaxLabel: false, formatter: '{value} s' },
    },
    yAxis: {
      ...axis, name: 'ticks', nameGap: 28, nameTextStyle: { color: muted, align: 'right', padding: [0, 8] },
      splitLine: { lineStyle: { color: line } }, axisLabel: { color: muted, formatter: compact },
    },
    series: Object.keys(samples.at(-1)?.ticks ?? {}).map((search) => ({
      type: 'line', name: searchName(search), color: colour(`lane-${search}`),
      showSymbol: false, areaStyle: { opacity: 0.1 },
      data: [[0, 0], ...samples.map(({ seconds, ticks }) => [seconds, ticks[search] ?? 0])],
    })),
  };
}

/** @param {string} id @param {AbortSignal} signal */
export function workChart(id, signal) {
  let samples = readHistory(id);
  const drawing = chart('The ticks of each search against the seconds worked', () => optionFor(samples), signal);
  const element = card('Work over time', drawing.element);
  return {
    element,

    /** @param {Job} job */
    update(job) {
      samples = record(samples, job);

      // Of a job that nobody watched, only the end is known.
      element.hidden = samples.length < (job.finishedAt ? 2 : 1);
      drawing.draw();
    },
  };
}
