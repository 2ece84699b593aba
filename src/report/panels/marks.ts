import type { SeriesStyle } from '../figures/series-style.js';
import { type Content, markup, type Markup } from '../markup.js';
import { tagged, type Tags } from '../page/choices.js';

/** From values to a panel's pixels. */
export type Frame = Readonly<Record<'x' | 'y', (value: number) => number>>;

export type Place = readonly [x: number, y: number];

/** A value with the ends of its bar or band. */
export interface Spread {
  readonly value: number;
  readonly low: number;
  readonly high: number;
}

const MARKERS_PER_LINE = 3;

/** Steps in tenths of a pixel, which take half the bytes of absolute places. */
export function outline({ x, y }: Frame, places: readonly Place[]): string {
  let [lastX, lastY] = [0, 0];
  const steps = places.map((place, i) => {
    const [nextX, nextY] = [Math.round(10 * x(place[0])), Math.round(10 * y(place[1]))];
    const step = `${i === 0 ? 'M' : i === 1 ? 'l' : ' '}${(nextX - lastX) / 10} ${(nextY - lastY) / 10}`;
    [lastX, lastY] = [nextX, nextY];
    return step;
  });
  return steps.join('').replaceAll(' -', '-').replace(/\b0\./g, '.');
}

/** Marks in one colour, which a choice can hide together. */
export function layer(colour: string, tags: Tags, marks: Content): Markup {
  return markup`<g${tagged(tags)} color="${colour}">${marks}</g>`;
}

export function stroke(path: string, width: number, dash = 'none'): Content {
  const dashes = dash === 'none' ? '' : markup` stroke-dasharray="${dash}"`;
  return (
    path && markup`<path d="${path}" fill="none" stroke="currentColor" stroke-width="${width}"${dashes}/>`
  );
}

export function fill(path: string, opacity = 1): Content {
  return (
    path && markup`<path d="${path}" fill="currentColor"${opacity < 1 ? markup` opacity="${opacity}"` : ''}/>`
  );
}

export function bandOutline(
  frame: Frame,
  run: readonly (readonly [x: number, low: number, high: number])[],
): string {
  const lower = run.map(([x, low]): Place => [x, low]);
  const upper = run.map(([x, , high]): Place => [x, high]);
  return outline(frame, [...lower, ...upper.reverse()]);
}

/** One shape, given as a path from its centre, at each place. */
export function stamps(frame: Frame, places: readonly Place[], shape: string): string {
  return places.map((place) => outline(frame, [place]) + shape).join('');
}

/** A few places on a line, staggered by `phase` (0 to 1) so that lines which coincide can be told apart. */
export function markerPlaces(line: readonly Place[], phase: number): Place[] {
  const step = Math.ceil(line.length / MARKERS_PER_LINE);
  return line.filter((_, i) => i % step === Math.floor(step * phase));
}

/** A large marker with a bar each way. */
export function crossMark(frame: Frame, x: Spread, y: Spread, { marker }: SeriesStyle): Content {
  const across = outline(frame, [
    [x.low, y.value],
    [x.high, y.value],
  ]);
  const upright = outline(frame, [
    [x.value, y.low],
    [x.value, y.high],
  ]);
  const centre = `${frame.x(x.value).toFixed(1)} ${frame.y(y.value).toFixed(1)}`;
  return [
    stroke(across + upright, 1.2),
    markup`<path d="M0 0${marker}" transform="translate(${centre}) scale(1.4)" fill="currentColor" stroke="#000" stroke-width=".5"/>`,
  ];
}
