import type { ClosedLoop, Projection, TrajectoryYear } from '../management/projection.js';
import { messageCell, nameCell } from './replicate-tables.js';

/** Empty for a value that is absent, or a ratio to a reference point of zero. */
function numberCell(value: number | undefined): string {
  return Number.isFinite(value) ? String(value) : '';
}

function stockCells({ year, ssb, ssbRatio, fRatio, recruits, catch: caught }: TrajectoryYear): string {
  return `${year},${numberCell(ssb)},${numberCell(ssbRatio)},${numberCell(fRatio)},${numberCell(recruits)},${numberCell(caught)}`;
}

/** How every row of one projection starts. */
function projectionPrefix(scenario: number, replicate: number, { procedure }: Projection): string {
  return `${scenario},${replicate},${nameCell(procedure)},`;
}

export function historyLines(scenario: number, replicate: number, { history, msy }: ClosedLoop): string {
  const tail = `,${numberCell(msy)}\n`;
  return history.map((year) => `${scenario},${replicate},${stockCells(year)}${tail}`).join('');
}

export function trajectoryLines(scenario: number, replicate: number, projection: Projection): string {
  const head = projectionPrefix(scenario, replicate, projection);
  return projection.years
    .map((year) => `${head}${stockCells(year)},${numberCell(year.tac)},${numberCell(year.shortfall)}\n`)
    .join('');
}

export function decisionLines(scenario: number, replicate: number, projection: Projection): string {
  const head = projectionPrefix(scenario, replicate, projection);
  const estimator = nameCell(projection.estimator ?? '');
  return projection.decisions
    .map(({ year, status, state = '', fallback, kind, month, adviceYear, message, ...amounts }) => {
      const { trueState, estimatedState, rawAdvice, advice } = amounts;
      const numbers = [trueState, estimatedState, rawAdvice, advice].map(numberCell);
      const cells = [
        year,
        estimator,
        nameCell(status),
        state,
        ...numbers,
        fallback,
        kind,
        month ?? '',
        adviceYear,
      ];
      return `${head}${cells.join(',')},${messageCell(message)},${numberCell(amounts.previousAdvice)}\n`;
    })
    .join('');
}
