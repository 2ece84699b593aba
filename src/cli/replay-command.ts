import type { Command } from 'commander';
import type {
  ReplayedCell,
  ReplayedFit,
  ReplayedProjection,
  ReplayedTruth,
  ReplayOptions,
} from '../jobs/replay.js';
import { formatNumber } from '../report/format-number.js';
import { projectionTables } from '../report/projection-text.js';
import { textTable } from '../report/text-table.js';
import { cellHeading } from './cell-heading.js';
import { countOption, replicateOption, timeoutOption } from './options.js';
import { print, printNotices } from './output.js';

export function addReplayCommand(program: Command): void {
  program
    .command('replay')
    .description('run one replicate again, and show every estimate and decision beside the truth')
    .argument('<dir>', 'a folder that `run` wrote')
    .addOption(replicateOption())
    .addOption(countOption('--scenario <n>', 'one cell (default: all)'))
    .addOption(timeoutOption())
    .option('--json', 'print a line of JSON for each cell')
    .action(async (folder: string, options: ReplayOptions & { json?: boolean }) => {
      const { replay } = await import('../jobs/replay.js');
      const cells = await replay(folder, options);
      printNotices(cells.flatMap(({ notices }) => notices));
      for (const cell of cells) {
        const moved = cell.fits.filter(({ matchesStored }) => !matchesStored);
        printNotices([
          ...moved.map(
            ({ estimator }) =>
              `Scenario ${cell.scenario}, ${estimator}: this fit differs from fits.csv or estimates.csv.`,
          ),
          ...(cell.projections ?? [])
            .filter(({ matchesStored }) => !(matchesStored.decisions && matchesStored.trajectory))
            .map(
              ({ procedure }) =>
                `Scenario ${cell.scenario}, ${procedure}: this projection differs from the stored one.`,
            ),
          ...(cell.truth?.matchesStored === false
            ? [`Scenario ${cell.scenario}: this truth differs from truth.csv.`]
            : []),
        ]);
        print(options.json ? JSON.stringify(cell) : describeCell(cell));
      }
    });
}

function describeCell({
  scenario,
  replicate,
  varied,
  draws,
  fits,
  projections = [],
  truth,
}: ReplayedCell): string {
  const drawn = draws.map(({ setting, value }) => `\n  drawn: ${setting} = ${value}`).join('');
  return [
    `\nReplicate ${replicate} of ${cellHeading(scenario, varied)}${drawn}`,
    ...fits.map(describeFit),
    ...projections.flatMap(describeProjection),
    ...(truth ? [describeTruth(truth)] : []),
  ].join('\n\n');
}

function describeTruth({ values, failure, matchesStored }: ReplayedTruth): string {
  const rows = values.map(({ quantity, year, value }) => [quantity, String(year ?? ''), formatNumber(value)]);
  return [
    `Truth: ${failure === undefined ? '' : `${failure}; `}${matchesStored ? 'same as' : 'DIFFERS from'} truth.csv`,
    ...(rows.length > 0 ? [textTable(['quantity', 'year', 'truth'], rows)] : []),
  ].join('\n');
}

function describeProjection(projection: ReplayedProjection): string[] {
  const { procedure, estimator, failure, matchesStored } = projection;
  const against = (matches: boolean, file: string): string =>
    `${matches ? 'same as' : 'DIFFERS from'} ${file}`;
  return [
    `Procedure ${procedure}${estimator === undefined ? '' : ` (${estimator})`}: ${failure === undefined ? '' : `failed (${failure}); `}` +
      `${against(matchesStored.decisions, 'decisions.csv')}, ${against(matchesStored.trajectory, 'trajectories.csv')}`,
    ...projectionTables(projection),
  ];
}

function describeFit({
  estimator,
  status,
  message,
  objective,
  maxGradient,
  estimates,
  matchesStored,
}: ReplayedFit): string {
  const cell = (value: number | null | undefined): string =>
    value === undefined || value === null ? '' : formatNumber(value);
  const rows = estimates.map(({ quantity, year, truth, estimate, se }) => [
    quantity,
    String(year ?? ''),
    ...[truth, estimate, se].map(cell),
    truth ? `${((100 * (estimate - truth)) / truth).toFixed(1)}%` : '',
  ]);
  return [
    `${estimator}: ${status}${message === undefined ? '' : ` (${message})`}; ${matchesStored ? 'same as fits.csv' : 'DIFFERS from fits.csv or estimates.csv'}`,
    ...(objective === null ? [] : [`objective ${objective}, largest gradient ${cell(maxGradient)}`]),
    ...(rows.length > 0
      ? [textTable(['quantity', 'year', 'truth', 'estimate', 'se', 'error'], rows).trimEnd()]
      : []),
  ].join('\n');
}
