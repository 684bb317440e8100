// @ts-check
// Starts a job from another and opens it.
import { inTab } from '../storage.js';
import { errand } from '../ui/errand.js';
import { jobLink } from '../ui/navigation.js';
import { jobName } from '../ui/status.js';
/** @import { Job } from '../api/types.js' */

/**
 * The job's projection. One that takes none, such as a backbone, passes on that of the job it came from.
 * @param {Job} job
 * @returns {number[] | undefined}
 */
export const projectionOf = ({ id, options }) => options.project ?? inTab.read(`project.${id}`);

/** @param {Job} job @param {() => Promise<Job>} start */
export const openRerun = (job, start) => errand(`Starting ${jobName(job)} again`, async () => {
  const next = await start();
  if (!['count', 'solutions'].includes(`${next.options.analysis}`)) {
    inTab.write(`project.${next.id}`, projectionOf(job));
  }
  return { said: `${jobName(next)} has started.`, opens: jobLink(next.id) };
});
