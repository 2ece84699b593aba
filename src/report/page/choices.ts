import { markup, type Markup } from '../markup.js';

type Dimension = 'cell' | 'estimator' | 'procedure' | 'quantity';

/** What a part of the page is about. A pair of procedures also has a baseline. */
export type Tags = Readonly<Partial<Record<Dimension | 'baseline', string | number>>>;

export interface Chooser {
  readonly dimension: Dimension;
  readonly label: string;
  readonly options: readonly (readonly [value: string | number, text: string])[];
}

/** Attributes by which the script hides an element when something else is chosen. */
export function tagged(tags: Tags = {}): Markup {
  return markup`${Object.entries(tags).map(([dimension, value]) => markup` data-${dimension}="${value}"`)}`;
}

/** Hidden until the script runs. A chooser with nothing to choose between is left out. */
export function choiceBar(choosers: readonly Chooser[]): Markup {
  const controls = choosers
    .filter(({ options }) => options.length > 1)
    .map(({ dimension, label, options }) => {
      const list = options.map(([value, text]) => markup`<option value="${value}">${text}</option>`);
      return markup`<div><label for="choose-${dimension}">${label}</label>
<select id="choose-${dimension}" name="${dimension}"><option value="">All</option>${list}</select></div>\n`;
    });
  if (controls.length === 0) return markup``;
  return markup`<form id="choices" aria-label="What to show" autocomplete="off" hidden>${controls}<button type="reset">Show all</button></form>
<script type="module">${{ source: SCRIPT }}</script>\n`;
}

/** The same in every report: names reach it only through escaped attributes. */
const SCRIPT = `
const TAGGED = '[data-cell], [data-estimator], [data-procedure], [data-quantity]';
const form = document.getElementById('choices');
const all = (selector, root = document) => [...root.querySelectorAll(selector)];
const parts = all(TAGGED);
const folds = all('details[data-cell]').map((fold) => [fold, fold.open]);
const holders = all('section, figure, details, .panel, .table, tbody')
  .map((holder) => [holder, all(TAGGED, holder).filter((part) => !part.querySelector(TAGGED))])
  .filter(([, leaves]) => leaves.length > 0);

function show(chosen) {
  const differs = ({ dataset }, { name, value }) =>
    name in dataset && dataset[name] !== value && !(name === 'procedure' && dataset.baseline === value);
  for (const part of parts) part.classList.toggle('unchosen', chosen.some((choice) => differs(part, choice)));
  for (const [holder, leaves] of holders)
    holder.classList.toggle('empty', leaves.every((leaf) => leaf.closest('.unchosen')));
  for (const [fold, wasOpen] of folds) fold.open = wasOpen || chosen.length > 0;
  for (const { name } of all('select', form))
    document.body.classList.toggle('one-' + name, chosen.some((choice) => choice.name === name));
}

// Keeps the section being read in view while the page above it grows or shrinks.
function showInPlace(chosen) {
  const { bottom } = form.getBoundingClientRect();
  const current = all('section').findLast((section) => section.getBoundingClientRect().top <= bottom + 40);
  show(chosen);
  current?.scrollIntoView();
}

form.addEventListener('change', () => showInPlace(all('select', form).filter((list) => list.selectedIndex > 0)));
form.addEventListener('reset', () => showInPlace([]));
form.hidden = false;
`;
