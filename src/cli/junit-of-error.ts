import type { Replacing } from '../harness/output-folder.js';
import { messageOf } from '../settings/input-error.js';
import { onNotice, printError } from './output.js';

/** Puts an error that stops the job into the JUnit file, where an earlier run's pass would otherwise stand. */
export async function reportingToJunit<Result>(
  { junit, force }: Pick<Replacing, 'force'> & { readonly junit?: string },
  job: () => Result | Promise<Result>,
): Promise<Result> {
  if (junit === undefined) return job();
  const { checkJunitFile, writeJunitFile } = await import('../jobs/compare-verifications.js');
  const { junitXmlOfError } = await import('../report/junit.js');
  checkJunitFile(junit);
  try {
    return await job();
  } catch (error) {
    try {
      writeJunitFile(junit, junitXmlOfError(messageOf(error)), { force, onNotice });
    } catch (refusal) {
      if (messageOf(refusal) !== messageOf(error)) printError(messageOf(refusal));
    }
    throw error;
  }
}
