import * as Plot from '@observablehq/plot';
import { formatCsv } from '../data/format-csv.js';
import type { Finding, StressResult } from '../search/finding.js';
import type { MapPoint } from '../search/landscape.js';
import { FigureFiles } from './figures/figure-files.js';
import type { Figure } from './figures/svg-figure.js';
import { htmlPage, paragraphs } from './html-page.js';
import { htmlTable } from './html-table.js';
import { markup } from './markup.js';
import {
  failuresOf,
  FAULT_NOTE,
  findingSentence,
  hasFaults,
  INFLUENCE_HEADER,
  influenceRows,
  mapLabel,
} from './search-summary.js';

const STANDINGS = {
  holds: { colour: '#a6d3ef', mark: '' },
  unclear: { colour: '#eeeeee', mark: ' ?' },
  broken: { colour: '#f0a875', mark: ' ✕' },
  'no-value': { colour: '#ffffff', mark: '' },
};

/** The files of a stress test, by name. */
export function stressReport(result: Omit<StressResult, 'folder'>): Record<string, string> {
  const { name, seed, batch, findings } = result;
  const figures = new FigureFiles();
  const sections = findings.map((finding) => ({
    heading: finding.name,
    content: [
      finding.counterexample
        ? markup`<p>To see it in full: <code>seatrial run ${finding.counterexample.file}</code></p>`
        : '',
      paragraphs(
        failuresOf(finding),
        `Each setting alone, over its whole range, on ${2 * batch} replicates. The swing is the statistic's largest value less its smallest.`,
      ),
      htmlTable(INFLUENCE_HEADER, influenceRows(finding)),
      figures.add(`map-${finding.name}`, mapFigure(finding, batch)),
    ],
  }));
  const opening = paragraphs(
    ...findings.map((finding) => findingSentence(finding, batch)),
    `Figures after ± are Monte Carlo standard errors. Seed ${seed}.`,
  );
  return {
    'stress.json': `${JSON.stringify({ formatVersion: 1, ...result }, null, 2)}\n`,
    'influence.csv': formatCsv(
      ['claim', 'setting', 'base', 'from', 'to', 'at_from', 'at_to', 'swing'],
      findings.flatMap((finding) =>
        finding.influence.map((row) => [
          finding.name,
          row.setting,
          row.base,
          ...row.range,
          row.atLow,
          row.atHigh,
          row.swing,
        ]),
      ),
    ),
    'map.csv': formatCsv(
      [
        'claim',
        'setting_x',
        'x',
        'setting_y',
        'y',
        'estimate',
        'mcse',
        'n',
        'n_failed',
        'standing',
        'fallback_rate',
      ],
      findings.flatMap(({ name: claim, map: { settings, points } }) =>
        points.map(({ values, estimate, mcse, n, nFailed, standing, fallbackRate }) => [
          claim,
          settings[0],
          values[0],
          settings.at(1),
          values.at(1),
          estimate,
          mcse,
          n,
          nFailed,
          standing,
          fallbackRate,
        ]),
      ),
    ),
    ...figures.files,
    'report.html': htmlPage(name, opening, sections),
  };
}

function mapFigure({ claim, map: { settings, points } }: Finding, batch: number): Figure {
  const place = { x: ({ values }: MapPoint) => values[0], y: ({ values }: MapPoint) => values.at(1) ?? 0 };
  const axis = {
    type: 'band',
    tickFormat: String,
    labelAnchor: 'center',
    labelArrow: 'none',
    padding: 0.04,
  } as const;
  return {
    title: 'Where the claim holds',
    note:
      `The claim: ${claim}. Each tile gives the statistic on ${2 * batch} replicates, with other settings at their base. ` +
      'Blue: it holds. Orange, with a cross: it is broken. Grey, with a question mark: within two Monte Carlo errors. ' +
      `A dash: no value, as when every fit failed.${points.some(hasFaults) ? ` ${FAULT_NOTE}` : ''}`,
    legend: [],
    plot: {
      width: 680,
      height: 60 + 40 * new Set(points.map(place.y)).size,
      marginLeft: 80,
      marginBottom: 45,
      marginTop: 5,
      x: { ...axis, label: settings[0] },
      y: settings.length > 1 ? { ...axis, label: settings[1], reverse: true } : { type: 'band', axis: null },
      color: { type: 'identity' },
      marks: [
        Plot.cell(points, { ...place, fill: ({ standing }: MapPoint) => STANDINGS[standing].colour }),
        Plot.text(points, {
          ...place,
          text: (point: MapPoint) => mapLabel(point) + STANDINGS[point.standing].mark,
        }),
      ],
    },
  };
}
