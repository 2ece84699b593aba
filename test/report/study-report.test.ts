import { range } from 'd3-array';
import { DOMParser, parseHTML } from 'linkedom';
import { expect, test } from 'vitest';
import { errorAxis } from '../../src/report/figures/percent-axis.js';
import { pointsOf } from '../../src/report/figures/points.js';
import { studyReport } from '../../src/report/study-report.js';
import { madeUpResults } from './made-up-results.js';

const parseSvg = (source) => new DOMParser().parseFromString(source, 'image/svg+xml');
const position = (element) =>
  /translate\((.*),(.*)\)/.exec(element.getAttribute('transform')).slice(1).map(Number);

test('a report is a page that loads nothing, and its figures, with the same bytes each time', () => {
  const results = madeUpResults({
    vary: { 'a.b': ['1', '2'] },
    estimators: { a: { sd: 0.2, failEvery: 5 } },
  });
  const files = studyReport(results);
  expect(Object.keys(files)).toEqual([
    'report.html',
    'figures/error-biomass.svg',
    'figures/error-b_bmsy.svg',
    'figures/reference-points.svg',
    'figures/coverage.svg',
  ]);
  expect(studyReport(results)).toEqual(files);
  const page = files['report.html'];
  expect(page).not.toMatch(/<script|<link|src=|href="[^#]|url\(/);
  expect(page).toContain('8 of 40 fits failed.');
  expect(page).toContain('seatrial run scenario.json --seed 7 --replicates 20');
  expect(page).toContain('Largest equilibrium yearly catch.');
});

test.each([
  ['error-biomass', 'y', 1],
  ['reference-points', 'x', 0],
])('%s draws an error of 20%% at the tick +20 of its own cell', (name, axis, coordinate) => {
  const results = madeUpResults({
    vary: { b: ['1', '2'] },
    estimators: { a: { bias: (cell) => (cell === 1 ? 0.2 : -0.2) } },
  });
  const panels = parseSvg(studyReport(results)[`figures/${name}.svg`]).documentElement.lastElementChild;
  const ticks = [...panels.querySelectorAll(`[aria-label="${axis}-axis tick label"] text`)];
  const tick = (label) => position(ticks.find((text) => text.textContent === label))[coordinate];
  const dots = [...panels.querySelectorAll('[aria-label="dot"] > g')].map((facet) => facet.firstElementChild);
  const drawn = dots.map((dot) => Number(dot.getAttribute(`c${axis}`)));
  expect(drawn).toEqual([expect.closeTo(tick('+20'), 1), expect.closeTo(tick('−20'), 1)]);
});

test('a wild estimator is marked at the edge and leaves room for the others', () => {
  const points = (...values) => values.map((value, i) => ({ name: `e${i}`, value, low: value, high: value }));
  expect(errorAxis(points(10, -20, 30)).scale(0.1).type).toBeUndefined();
  expect(errorAxis(points(10, 1e9)).scale(0.1)).toMatchObject({ type: 'symlog', domain: [-5, 1000] });
  const files = studyReport(madeUpResults({ estimators: { tame: {}, wild: { bias: 1e7 } } }));
  expect(files['figures/error-biomass.svg']).toContain('↑');
  expect(files['figures/reference-points.svg']).toContain('→');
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
  const panels = parseSvg(studyReport(results)['figures/error-biomass.svg']).documentElement.lastElementChild;
  expect(panels.querySelector('[aria-label="line"] path').getAttribute('d').match(/M/g)).toHaveLength(2);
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
  expect(Object.keys(figures)).toHaveLength(5);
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
