import { type Command, InvalidArgumentError, Option } from 'commander';
import type { ReferencePointOptions, ReferencePoints } from '../jobs/reference-points.js';
import { formatNumber } from '../report/format-number.js';
import { textTable } from '../report/text-table.js';
import { cellHeading } from './cell-heading.js';
import { countOption, setOption, timeoutOption } from './options.js';
import { print, printNotices } from './output.js';
import { runWholeJob } from './whole-job.js';

export function addReferencePointsCommand(program: Command): void {
  program
    .command('reference-points')
    .description('equilibrium curves, MSY and its relatives, and the production curve that they imply')
    .argument('<study>', 'a scenario file, a built-in study or a preset')
    .option('--json', 'print a line of JSON for each cell, with the whole curve')
    .addOption(countOption('--scenario <n>', 'one cell (default: all)'))
    .addOption(
      new Option('--spr <ratios>', 'find F at these SPRs (default: 0.2,0.3,0.4)').argParser((text) =>
        text.split(',').map((part) => {
          if (Number.isNaN(Number(part))) throw new InvalidArgumentError('Expected ratios such as 0.3,0.4.');
          return Number(part);
        }),
      ),
    )
    .addOption(setOption())
    .addOption(timeoutOption())
    .action(async (study: string, options: ReferencePointOptions & { json?: boolean; timeout?: number }) => {
      const cells = await runWholeJob('referencePoints', options.timeout, study, options);
      printNotices([...new Set(cells.flatMap(({ notices }) => notices))]);
      print(options.json ? cells.map((cell) => JSON.stringify(cell)).join('\n') : describeCells(cells));
    });
}

/** Cells that vary only what is observed or fitted share their reference points, which are shown once. */
function describeCells(cells: readonly ReferencePoints[]): string {
  const descriptions = cells.map(describePoints);
  if (Object.keys(cells[0].varied).length === 0) return descriptions[0];
  return cells
    .map(({ scenario, varied }, position) => {
      const first = descriptions.indexOf(descriptions[position]);
      const body = first < position ? `As scenario ${cells[first].scenario}.` : `\n${descriptions[position]}`;
      return `${cellHeading(scenario, varied)}\n${body}`;
    })
    .join('\n\n');
}

function describePoints(points: ReferencePoints): string {
  const { msy, fmsy, umsy, bmsy, ssbmsy, K, ssb0, fcrash, fAtSpr, implied, curve } = points;
  const shown = (value: number | null | undefined): string =>
    value === null || value === undefined ? 'none' : formatNumber(value);
  const values: [string, number | null][] = [
    ['MSY (t)', msy],
    ['FMSY', fmsy],
    ['UMSY = MSY/BMSY', umsy],
    ['K, exploitable (t)', K],
    ['BMSY, exploitable (t)', bmsy],
    ['BMSY/K', bmsy / K],
    ['SSB0 (t)', ssb0],
    ['SSBMSY (t)', ssbmsy],
    ['SSBMSY/SSB0', ssbmsy / ssb0],
    ['Fcrash', fcrash],
    ...fAtSpr.map(({ spr, f }): [string, number | null] => [`F at SPR ${spr}`, f]),
  ];
  return [
    textTable(
      ['Reference point', 'value'],
      values.map(([name, value]) => [name, shown(value)]),
    ),
    textTable(
      ['Implied Pella-Tomlinson', 'cmax', 'shape'],
      Object.entries(implied).map(([basis, { cmax, shape }]) => [
        `on ${basis} biomass`,
        shown(cmax),
        shown(shape),
      ]),
    ),
    textTable(
      ['F', 'yield (t)', 'B/K', 'SSB/SSB0', 'SPR'],
      curve
        .filter((_, step) => step % 10 === 0)
        .map((point) => [
          point.f.toFixed(4),
          shown(point.yield < 1e-9 * msy ? 0 : point.yield),
          ...[point.biomass / K, point.ssb / ssb0, point.spr].map((ratio) => ratio?.toFixed(3) ?? ''),
        ]),
    ),
  ]
    .map((table) => table.trimEnd())
    .join('\n\n');
}
