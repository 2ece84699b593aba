// A program that writes a workbook cannot calculate it. It stores no result for a formula, or 0, or empty text.
import type * as SheetJs from '@e965/xlsx';
import { group } from 'd3-array';

type Formula = readonly [address: string, cell: SheetJs.CellObject];

/** Without the writer's mark on the book, it takes this many formulas, all without a result, to raise doubt. */
const FEWEST_UNMARKED = 3;
const LONGEST_FORMULA = 200;
const ADDRESS = /[A-Z]{1,3}\d+/g;

/** Returns the function that gives the addresses of a sheet's formulas that were never calculated. */
export function placeholderFinder(
  book: SheetJs.WorkBook,
  sheets: readonly SheetJs.WorkSheet[],
): (sheet: SheetJs.WorkSheet) => Set<string> {
  const { CalcPr: calculation } = (book.Workbook ?? {}) as { CalcPr?: { fullCalcOnLoad?: unknown } };
  const isMarked = ['1', 'true'].includes(String(calculation?.fullCalcOnLoad));
  const all = sheets.flatMap(formulasOf);
  const isAllZero = all.length >= FEWEST_UNMARKED && all.every(([, { v }]) => v === 0);
  return (sheet) => {
    const columns = group(formulasOf(sheet), ([address]) => address.replace(/\d+$/, ''));
    const found = [...columns.values()].flatMap((formulas) =>
      isAllZero || (isMarked && formulas.every(([, { v }]) => !v))
        ? formulas.filter(([, cell]) => lacksResult(cell) || (!cell.v && cell.t !== 'e' && cell.t !== 'b'))
        : formulas.filter(([, cell]) => lacksResult(cell) || (cell.v === 0 && mustBePositive(cell, sheet))),
    );
    return new Set(found.map(([address]) => address));
  };
}

function formulasOf(sheet: SheetJs.WorkSheet): Formula[] {
  return Object.keys(sheet).flatMap((address): Formula[] => {
    const cell = sheet[address] as SheetJs.CellObject;
    return !address.startsWith('!') && cell.f ? [[address, cell]] : [];
  });
}

function lacksResult({ t: type, v: value }: SheetJs.CellObject): boolean {
  return type === 'z' || value === undefined;
}

/** Whether a formula only adds, multiplies and divides numbers above 0. A range counts by its two ends. */
function mustBePositive({ f: formula = '' }: SheetJs.CellObject, sheet: SheetJs.WorkSheet): boolean {
  const plain = formula.replace(/\$|SUM(?=\()/g, '');
  const rest = plain.replace(ADDRESS, '1');
  if (plain.length > LONGEST_FORMULA || !/^[\d.+*/():, ]+$/.test(rest)) return false;
  const cells = (plain.match(ADDRESS) ?? []).map(
    (address) => sheet[address] as SheetJs.CellObject | undefined,
  );
  return (
    (rest.match(/[\d.]+/g) ?? []).every((number) => Number(number) > 0) &&
    cells.every((cell) => typeof cell?.v === 'number' && cell.v > 0)
  );
}
