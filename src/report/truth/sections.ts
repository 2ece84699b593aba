import { describeQuantity } from '../../data/quantities.js';
import type { StudyResults } from '../../harness/study-results.js';
import { TRUTH_SUMMARY_FILE } from '../../harness/summary-tables.js';
import { paragraphs } from '../html-page.js';
import { htmlTable } from '../html-table.js';
import { type Content, markup } from '../markup.js';
import { tagged } from '../page/choices.js';
import type { StudySection } from '../page/study-page.js';
import { leftOut } from '../problems.js';
import { DRAWN_CELLS, truthFigures } from './figures.js';
import { shownQuantities, truthNote, truthTables, yearTable } from './tables.js';

/** For a study that runs the truth alone: its cells side by side. */
export function truthSections(results: StudyResults, cellLimit: number): StudySection[] {
  const tables = truthTables(results, cellLimit);
  if (tables.length === 0) return [];
  const cells = results.cells.length;
  const series = shownQuantities(results, 'series');
  const byYear = series.map((quantity): Content => {
    const { title, header, rows } = yearTable(results, quantity, DRAWN_CELLS);
    return markup`<details${tagged({ quantity })}><summary><b>${title}</b> by year</summary>${htmlTable(header, rows)}</details>\n`;
  });
  const definitions = [...shownQuantities(results, 'single'), ...series].flatMap((name) => {
    const quantity = describeQuantity(name);
    return quantity ? [[name, quantity.label, quantity.unit || 'ratio', quantity.definition]] : [];
  });
  return [
    {
      heading: 'Reference points and the last year',
      content: [
        paragraphs(truthNote(results), ...leftOut(cells, cellLimit, 'cells', TRUTH_SUMMARY_FILE)),
        tables.map(({ title, header, rows }) => markup`<h3>${title}</h3>\n${htmlTable(header, rows)}`),
      ],
    },
    {
      heading: 'Histories',
      content:
        series.length > 0
          ? [paragraphs(...leftOut(cells, DRAWN_CELLS, 'cells', TRUTH_SUMMARY_FILE)), byYear]
          : [],
      figures: truthFigures(results),
    },
    {
      heading: 'Definitions',
      content: [
        paragraphs(`${TRUTH_SUMMARY_FILE} has every quantity and year, and truth.csv every replicate.`),
        htmlTable(['quantity', 'label', 'unit', 'definition'], definitions),
      ],
    },
  ];
}
