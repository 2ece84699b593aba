import { join } from 'node:path';
import { PAGE_FILE, type Replacing, writeFiles } from '../harness/output-folder.js';
import { FileInTheWay } from '../harness/output/owned-files.js';
import type { StudyResults } from '../harness/study-results.js';
import { readResults } from '../harness/summary-tables.js';

export async function writeReportOf(
  results: StudyResults,
  folder: string,
  options: Replacing,
): Promise<string> {
  // Loaded on demand, since the plotting libraries take longer to load than a fit takes to run.
  const { studyReport } = await import('../report/study-report.js');
  try {
    writeFiles(folder, studyReport(results), { ...options, redraws: true });
  } catch (error) {
    if (!(error instanceof FileInTheWay)) throw error;
    // `run --force` would compute it all again.
    throw new FileInTheWay(
      error.path,
      'The tables are finished. `seatrial report` with --force moves it aside and draws the report.',
    );
  }
  return join(folder, PAGE_FILE);
}

/** Draws a result folder's report and figures again from its tables. Returns the path of report.html. */
export async function writeReport(folder: string, options: Replacing = {}): Promise<string> {
  return writeReportOf(readResults(folder), folder, options);
}
