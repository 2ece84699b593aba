import { range } from 'd3-array';
import { DOMParser, parseHTML } from 'linkedom';
import { expect, test } from 'vitest';
import { errorAxis } from '../../src/report/bias/error-axis.js';
import { pointsOf } from '../../src/report/bias/points.js';
import { studyReport } from '../../src/report/study-report.js';
import { seriesStyles } from '../../src/report/figures/series-style.js';
import { madeUpManagement } from './made-up-management.js';
import { madeUpResults } from './made-up-results.js';

const parseSvg = (source) => new DOMParser().parseFromString(source, 'image/svg+xml');
const lineOf = (root) => root.querySelector('[data-estimator] path[stroke]').getAttribute('d');

test('a report is a page that loads nothing, and its figures, with the same bytes each time', () => {
  const results = madeUpResults({
    vary: { 'a.b': ['1', '2'] },
    estimators: { a: { sd: 0.2, failEvery: 5 } },
  });
  const files = studyReport(results);
  expect(Object.keys(files)).toEqual([
    'report.html',
    'figures/last-year.svg',
    'figures/reference-points.svg',
    'figures/error-biomass.svg',
    'figures/error-b_bmsy.svg',
    'figures/coverage.svg',
  ]);
  expect(studyReport(results)).toEqual(files);
  const page = files['report.html'];
  expect(page).not.toMatch(/<link|src=|href="[^#]|url\(/);
  expect(page).toContain('8 of 40 fits failed.');
  expect(page).toContain('seatrial run DIR/manifest.json');
  expect(page).toContain('seatrial run scenario.json --seed 7 --replicates 20');
  expect(page).toContain('Largest equilibrium yearly catch.');
});

test.each(['error-biomass', 'reference-points'])('%s draws an error of 20%% at the tick +20', (name) => {
  const results = madeUpResults({
    vary: { b: ['1', '2'] },
    estimators: { a: { bias: (cell) => (cell === 1 ? 0.2 : -0.2) } },
  });
  const figure = parseSvg(studyReport(results)[`figures/${name}.svg`]);
  const tick = (label) =>
    Number([...figure.querySelectorAll('text')].find((text) => text.textContent === label).getAttribute('y'));
  const heights = [...figure.querySelectorAll('[data-estimator] path[stroke]')].map((path) =>
    Number(/^M\S+ ([\d.]+)/.exec(path.getAttribute('d'))[1]),
  );
  expect(heights).toEqual([tick('+20'), tick('−20')]);
});

test('a wild estimator is marked at the edge and leaves room for the others', () => {
  const axisOf = (...values) =>
    errorAxis(
      '',
      values.map((value, i) => ({ name: `e${i}`, value, low: value, high: value })),
    );
  expect(axisOf(10, -20, 30).warp).toBeUndefined();
  expect(axisOf(10, 1e9)).toMatchObject({ warp: expect.any(Function), limits: [-5, 1000] });
  const files = studyReport(madeUpResults({ estimators: { tame: {}, wild: { bias: 1e7 } } }));
  for (const name of ['error-biomass', 'reference-points'])
    expect(files[`figures/${name}.svg`]).toContain('Arrows');
});

test('eight series differ in each of colour, dash and marker', () => {
  const styles = seriesStyles([...'abcdefgh']);
  for (const key of ['colour', 'dash', 'marker'])
    expect(new Set(styles.map((style) => style[key])).size).toBe(8);
});

test("Mohn's rho has its own table and figure, and is not taken for an error", () => {
  const results = madeUpResults();
  const row = {
    scenario: 1,
    estimator: 'a',
    quantity: 'mohn_rho:biomass',
    year: null,
    mcse: 0.02,
    n: 18,
    nFailed: 0,
  };
  results.bias.push(
    { ...row, statistic: 'mean', estimate: 0.31 },
    { ...row, statistic: 'median', estimate: 0.25 },
  );
  const files = studyReport(results);
  const rows = [...parseHTML(files['report.html']).document.querySelectorAll('tr')];
  const heading = rows.findIndex(({ textContent }) => textContent === "Mohn's rho of Biomass");
  expect([...rows[heading + 1].children].map((cell) => cell.textContent)).toEqual([
    'a',
    '18',
    '0',
    '0.25 ±0.02',
    '0.31 ±0.02',
  ]);
  expect(Object.keys(files).filter((name) => files[name].includes('rho'))).toEqual([
    'report.html',
    'figures/retrospective.svg',
  ]);
});

test('24 cells of 8 procedures and 8 estimators stay under 5 MB, and the page names every figure', () => {
  const series = range(9).map((i) => `series-${i}`);
  const { 'report.html': page, ...figures } = studyReport(
    madeUpManagement({
      vary: { setting: range(24).map(String) },
      procedures: [...'abcdefgh'],
      estimators: Object.fromEntries([...'stuvwxyz'].map((name) => [name, { sd: 0.2, series }])),
      years: 20,
      replicates: 10_000,
    }),
  );
  expect(Buffer.byteLength(page)).toBeLessThan(5e6);
  expect(page).toContain('To keep this page small');
  expect(page.match(/figures\/[\w-]+\.svg/g)).toEqual(Object.keys(figures));
});

test('a band reaches two MCSEs each way, but not below -100%', () => {
  const rows = [0.125, 0.5].map((mcse) => ({ statistic: 'median', estimate: -0.5, mcse }));
  expect(pointsOf(rows, 'median')).toMatchObject([
    { value: -50, low: -75, high: -25 },
    { value: -50, low: -100, high: 50 },
  ]);
});

test('a year with no estimate breaks the line', () => {
  const results = madeUpResults();
  results.bias = results.bias.filter((row) => row.year !== 1977);
  expect(lineOf(parseSvg(studyReport(results)['figures/error-biomass.svg'])).match(/M/g)).toHaveLength(2);
});

test('names are text, and decide no path', () => {
  const name = '<i>"R&D"</i>\u0007\u00a0';
  const results = madeUpResults({
    name,
    vary: { [name]: [name] },
    estimators: { [name]: { failEvery: 2, quantities: [name], series: [`../${name}`, 'Q', 'q'] } },
  });
  results.manifest.description = name;
  results.notices = [{ scenario: 1, estimator: name, notice: name, count: 1 }];
  const { 'report.html': page, ...figures } = studyReport(results);
  const { document } = parseHTML(page);
  expect(document.querySelector('h1').textContent).toContain('<i>"R&D"</i>');
  expect(document.querySelector('i')).toBeNull();
  expect(Object.keys(figures)).toHaveLength(6);
  for (const [path, svg] of Object.entries(figures)) {
    expect(path).toMatch(/^figures\/[a-z0-9_-]+\.svg$/);
    expect(svg).not.toMatch(/<i>|&(?!amp;|lt;|gt;|#\d+;)/);
    expect(svg).not.toContain('\u0007');
  }
});

test.each([
  ['one replicate and year', { replicates: 1, years: 1 }, 'too few fits'],
  ['no error', { estimators: { a: { bias: 0 } } }, 'Every fit converged'],
  ['every fit failed', { estimators: { a: { failEvery: 1 } } }, '20 of 20 fits failed.'],
  ['no estimators', { estimators: {} }, 'No fits were made.'],
  ['many cells', { vary: { seed: range(300).map(String) } }, 'Only the first 24 of 300 cells'],
])('%s', (_, options, expected) => {
  const page = studyReport(madeUpResults(options))['report.html'];
  expect(page).toContain(expected);
  expect(page).not.toMatch(/NaN|undefined|Infinity/);
  expect(page.length).toBeLessThan(1e6);
});
