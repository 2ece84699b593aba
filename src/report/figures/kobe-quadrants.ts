import * as Plot from '@observablehq/plot';
import type { ValueAxis } from './value-axis.js';

export interface Axes {
  readonly x: ValueAxis;
  readonly y: ValueAxis;
}

/** The customary colours, kept pale. Their places, and the lines between them, say the same without colour. */
export function quadrants({ x, y }: Axes): Plot.Markish {
  const areas = [
    { x1: 1, x2: x.top, y1: 0, y2: 1, fill: '#cdebdc' },
    { x1: 0, x2: 1, y1: 0, y2: 1, fill: '#fdf8cf' },
    { x1: 1, x2: x.top, y1: 1, y2: y.top, fill: '#fde7c6' },
    { x1: 0, x2: 1, y1: 1, y2: y.top, fill: '#f2c0b8' },
  ];
  return [
    Plot.rect(areas, { x1: 'x1', x2: 'x2', y1: 'y1', y2: 'y2', fill: 'fill' }),
    Plot.ruleX([1], { stroke: '#555' }),
    Plot.ruleY([1], { stroke: '#555' }),
  ];
}

export function quadrantNames(): Plot.Markish {
  const names = [
    ['Overfished and\noverfishing', 'top-left', 16, 20],
    ['Overfishing', 'top-right', -12, 20],
    ['Overfished', 'bottom-left', 12, -12],
    ['Green', 'bottom-right', -12, -12],
  ] as const;
  return names.map(([name, frameAnchor, dx, dy]) => Plot.text([name], { frameAnchor, dx, dy, fill: '#444' }));
}
