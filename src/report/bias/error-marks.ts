import { range } from 'd3-array';
import type { SeriesStyle } from '../figures/series-style.js';
import type { Content } from '../markup.js';
import { type Axis, isOn } from '../panels/axis.js';
import {
  bandOutline,
  fill,
  type Frame,
  layer,
  markerPlaces,
  outline,
  type Place,
  stamps,
  stroke,
} from '../panels/marks.js';
import type { Point } from './points.js';

const ARROW_UP = 'm0 5v-9m-3 4l3-4 3 4';
const ARROW_DOWN = 'm0-5v9m-3-4l3 4 3-4';

/** The share of a cell's place that its estimators are spread over. */
const SPREAD = 0.8;

/** For one cell: a line and band for each estimator. A year with no estimate breaks the line. */
export function yearLines(
  frame: Frame,
  axis: Axis,
  points: readonly Point[],
  styles: readonly SeriesStyle[],
): Content {
  const opacity = styles.length > 4 ? 0.11 : 0.18;
  const layers = styles.flatMap(({ name, colour, dash, marker }, i) => {
    const own = points.flatMap((point) =>
      point.name === name && point.year !== null ? { ...point, year: point.year } : [],
    );
    if (own.length === 0) return [];
    const placeOf = ({ year, value }: (typeof own)[number]): Place => [year, value];
    const lines = runsOf(own.filter(({ value }) => isOn(axis, value))).map((run) => run.map(placeOf));
    const marked = lines.flatMap((line) => markerPlaces(line, (i + 0.5) / styles.length));
    const bands = runsOf(own).map((run) =>
      run.length === 1
        ? stroke(bar(frame, run[0].year, run[0]), 1.2)
        : fill(
            bandOutline(
              frame,
              run.map(({ year, low, high }) => [year, low, high]),
            ),
            opacity,
          ),
    );
    const marks = [
      stroke(lines.map((line) => outline(frame, line)).join(''), 1.5, dash),
      fill(stamps(frame, marked, marker)),
      arrows(frame, axis, own.map(placeOf)),
    ];
    return {
      under: layer(colour, { estimator: name }, bands),
      over: layer(colour, { estimator: name }, marks),
    };
  });
  return [layers.map(({ under }) => under), layers.map(({ over }) => over)];
}

/** For several cells side by side: a marker and bar for each estimator, in the order of the legend. */
export function cellDots(
  frame: Frame,
  axis: Axis,
  points: readonly Point[],
  styles: readonly SeriesStyle[],
): Content {
  return styles.map(({ name, colour, marker }, i) =>
    points
      .filter((point) => point.name === name)
      .map((point) => {
        const x = point.scenario + SPREAD * ((i + 0.5) / styles.length - 0.5);
        const places: Place[] = [[x, point.value]];
        return layer(colour, { cell: point.scenario, estimator: name }, [
          stroke(bar(frame, x, point), 1.2),
          isOn(axis, point.value) ? fill(stamps(frame, places, marker)) : arrows(frame, axis, places),
        ]);
      }),
  );
}

export function cellDividers(frame: Frame, axis: Axis, first: number, last: number): Content {
  const lines = range(first + 0.5, last).map((x) =>
    outline(
      frame,
      axis.limits.map((end) => [x, end]),
    ),
  );
  return layer('#ccc', {}, stroke(lines.join(''), 1));
}

function bar(frame: Frame, x: number, { low, high }: Point): string {
  return outline(frame, [
    [x, low],
    [x, high],
  ]);
}

function arrows(frame: Frame, { limits: [low, high] }: Axis, places: readonly Place[]): Content {
  const [above, below] = [places.filter(([, y]) => y > high), places.filter(([, y]) => y < low)];
  return stroke(stamps(frame, above, ARROW_UP) + stamps(frame, below, ARROW_DOWN), 1.2);
}

/** Stretches of consecutive years. */
function runsOf<Dated extends { readonly year: number }>(points: readonly Dated[]): Dated[][] {
  const runs: Dated[][] = [];
  for (const point of points) {
    const run = runs.at(-1);
    if (run?.at(-1)?.year === point.year - 1) run.push(point);
    else runs.push([point]);
  }
  return runs;
}
