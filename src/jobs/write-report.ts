import { join } from 'node:path';
import { writeFiles } from '../harness/output-folder.js';
import type { StudyResults } from '../harness/study-results.js';
import { readResults } from '../harness/summary-tables.js';

export async function writeReportOf(results: StudyResults, folder: string): Promise<string> {
  // Loaded on demand, since the plotting libraries take longer to load than a fit takes to run.
  const { studyReport } = await import('../report/study-report.js');
  writeFiles(folder, studyReport(results), true);
  return join(folder, 'report.html');
}

/** Draws a result folder's report and figures again from its tables. Returns the path of report.html. */
export async function writeReport(folder: string): Promise<string> {
  return writeReportOf(readResults(folder), folder);
}
