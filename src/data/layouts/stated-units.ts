// The units that headers state, as in "Catch (t)".
import { quote } from '../../settings/short-text.js';
import { columnError, findColumn } from '../columns.js';
import type { Reading, ValueColumn } from '../table-form.js';
import { catchUnit } from './unit-words.js';

const PERCENT = /^(%|pct|per ?cent)$/;
const PER_CENTIMETRE: Partial<Record<string, number>> = { cm: 1, mm: 10 };

/** A table, with what its headers say of its columns of values. */
export interface UnitsReading extends Reading {
  readonly layout: readonly (ValueColumn & { readonly statedUnit?: string; readonly cvScale: number })[];
  /** By column of lengths or widths: how many of its unit make 1 cm. */
  readonly perCentimetre: ReadonlyMap<number, number>;
}

export function withStatedUnits(reading: Reading, layout: readonly ValueColumn[]): UnitsReading {
  const { table, form } = reading;
  const units = layout.map(({ value }) => valueUnit(reading, value));
  // A catch in t cannot be added to one in no unit. `withNamedUnits` judges such a mixture.
  const isStated = form.value !== 'catch' || units.every((unit) => unit !== undefined);
  return {
    ...reading,
    layout: layout.map((source, position) => ({
      ...source,
      statedUnit: isStated ? units[position] : undefined,
      cvScale: source.cv !== undefined && PERCENT.test(unitOf(reading, source.cv) ?? '') ? 100 : 1,
    })),
    perCentimetre: new Map(
      [form.classes?.column, ...(form.long ? ['length', 'width'] : [])].flatMap((header) => {
        const column = header === undefined ? undefined : findColumn(table, header);
        return column === undefined ? [] : [[column, classScale(reading, column, header === 'age')] as const];
      }),
    ),
  };
}

function unitOf({ table }: Reading, column: number): string | undefined {
  return table.headings?.[column].unit?.replace(/^in |\.$/g, '');
}

function valueUnit(reading: Reading, column: number): string | undefined {
  const { table, form, notices } = reading;
  const written = unitOf(reading, column);
  if (written === undefined || form.value === 'effort') return undefined;
  if (form.name.column === 'index') {
    // The scale of an index goes into its q, so all that counts is what is over the line.
    const counted = catchUnit(written.split(/\.? ?(?:\/|\bper\b)/)[0].trim());
    if (!counted && ['value', 'cpue', 'index'].includes(table.headings?.[column].key ?? ''))
      notices.push(`${table.file}: took ${quote(table.header[column])} as proportional to the stock.`);
    return counted && (counted === 'numbers' ? counted : 'mass');
  }
  const unit = catchUnit(written);
  if (form.value === 'catch' && unit !== undefined) return unit;
  const isValueHeader = table.headings?.[column].key === form.value;
  if (isValueHeader && unit !== 'numbers')
    notices.push(
      `${table.file}: took the values of ${quote(table.header[column])} as they stand, with no conversion from that unit.`,
    );
  return undefined;
}

function classScale(reading: Reading, column: number, isAge: boolean): number {
  const written = unitOf(reading, column);
  if (written === undefined) return 1;
  const scale = isAge
    ? Number(/^(y|yrs?|years?)$/.test(written))
    : PER_CENTIMETRE[written.replace(/^[a-z]{2,4}[, ]+|[, ]+[a-z]*l$/, '')];
  if (typeof scale === 'number' && scale > 0) return scale;
  throw columnError(reading.table, column, `expected ${isAge ? 'ages in years' : 'lengths in cm or mm'}.`);
}
