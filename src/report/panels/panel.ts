import { type Content, markup, type Markup } from '../markup.js';
import type { Tags } from '../page/choices.js';
import { type Axis, shareAlong } from './axis.js';
import { type Frame, layer, outline, stroke } from './marks.js';

/** Lengths are in pixels. */
const MARGIN = { left: 60, right: 12, top: 6, bottom: 38 };
const INSET = 6;
const TICK_ROOM = { x: 36, y: 19 };

/** One plot with its own axes, so that it can be read when the others are hidden. */
export interface Panel {
  /** A name, then any details. Empty for none. */
  readonly title: readonly string[];
  readonly tags: Tags;
  readonly x: Axis;
  readonly y: Axis;
  readonly background?: (frame: Frame) => Content;
  readonly marks: (frame: Frame) => Content;
}

/** The content of an SVG of the given size. */
export function drawPanel({ x, y, background, marks }: Panel, width: number, height: number): Markup {
  const [left, right, top, bottom] = [MARGIN.left, width - MARGIN.right, MARGIN.top, height - MARGIN.bottom];
  const frame: Frame = {
    x: (value) => left + INSET + (right - left - 2 * INSET) * shareAlong(x, value),
    y: (value) => bottom - INSET - (bottom - top - 2 * INSET) * shareAlong(y, value),
  };
  const [xTicks, yTicks] = [x.ticks(TICK_ROOM.x / (right - left)), y.ticks(TICK_ROOM.y / (bottom - top))];
  const xAt = (value: number): string => frame.x(value).toFixed(1);
  const yAt = (value: number): string => frame.y(value).toFixed(1);
  const level = (value: number): string => `M${left} ${yAt(value)}H${right}`;
  const upright = (value: number): string =>
    outline(
      frame,
      y.limits.map((end) => [value, end]),
    );
  const box = `M${left} ${top}H${right}V${bottom}H${left}z`;
  const references =
    (x.reference === undefined ? '' : upright(x.reference)) +
    (y.reference === undefined ? '' : level(y.reference));
  const xLabels = xTicks.map(
    (tick) => markup`<text x="${xAt(tick)}" y="${bottom + 4}" dy="1em">${x.format(tick)}</text>`,
  );
  const yLabels = yTicks.map(
    (tick) => markup`<text x="${left - 4}" y="${yAt(tick)}" dy=".32em">${y.format(tick)}</text>`,
  );
  return markup`${[
    layer('#e8e8e8', {}, stroke(yTicks.map(level).join(''), 1)),
    background?.(frame) ?? '',
    layer('#999', {}, stroke(box + xTicks.map((tick) => `M${xAt(tick)} ${bottom}v3`).join(''), 1)),
    layer('#555', {}, stroke(references, 1)),
    markup`<g text-anchor="end">${yLabels}</g><g text-anchor="middle">${xLabels}`,
    markup`<text x="${(left + right) / 2}" y="${bottom + 8}" dy="1.9em">${x.label}</text>`,
    markup`<text transform="translate(${left - 4} ${(top + bottom) / 2}) rotate(-90)" dy="-3.4em">${y.label}</text></g>`,
    marks(frame),
  ]}`;
}
