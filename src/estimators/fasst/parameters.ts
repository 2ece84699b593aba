import type { Tape, Variable } from '../../numerics/tape.js';
import { exp } from '../../numerics/tape-arithmetic.js';
import { slice } from '../../numerics/tape-arrays.js';
import type { RobustMixture } from '../../numerics/robust-mixture.js';
import { type SettingPath, settingError } from '../../settings/input-error.js';
import type { Estimated, ParameterSetting } from './parameter-settings.js';
import type { Component } from './settings.js';

type Range = readonly [lower: number, upper: number];

/** One axis of the search. Its numbers are on the scale of the search. */
export interface Parameter {
  readonly name: string;
  readonly start: number;
  readonly bounds: Range;
  readonly phase: number;
  readonly prior?: { readonly centre: number; readonly sd: number; readonly component: Component };
  /** One of the many deviations that belong to a single month. */
  readonly isMonthly?: boolean;
  /** Its start, and with it its bounds unless they are written, await the data. */
  readonly awaits?: { readonly bounds: boolean };
}

/** What a parameter takes unless its setting says otherwise. */
export interface Usual {
  readonly phase: number;
  /** Its value when it is left out. Without one, it must be written. */
  readonly fixed?: number;
  /** A stand-in for a start that comes from the data. */
  readonly provisional?: number;
  /** The default is a factor of 20 either way. */
  readonly bounds?: (start: number) => Range;
  /** It is searched for as it is, rather than as a logarithm. */
  readonly isLinear?: boolean;
}

/** A parameter on the tape, with what is known of it beforehand, on its natural scale. */
export interface Scalar extends Variable {
  readonly start: number;
  readonly range: Range;
}

export interface DeviationGroup {
  readonly component: Component;
  readonly sd: number;
  readonly phase: number;
  readonly isMonthly?: boolean;
  /** In place of the normal. */
  readonly mixture?: RobustMixture;
}

/** Where a group's deviations are among the parameters. */
export interface Deviations extends DeviationGroup {
  readonly first: number;
  readonly values: Variable;
}

/** No log deviation is this large, and exp of it is far from overflow. */
const WIDEST_DEVIATION = 15;

export function required<Value>(value: Value | undefined, path: SettingPath, expected = 'a number'): Value {
  if (value === undefined) throw settingError(path, `missing; expected ${expected}`);
  return value;
}

/** Hands out the parameters as a model asks for them. On a tape without any, it only counts them. */
export class Parameters {
  readonly list: Parameter[] = [];
  readonly estimated: { readonly path: SettingPath; readonly index: number; readonly value: Variable }[] = [];
  readonly deviations: Deviations[] = [];

  constructor(readonly tape: Tape) {}

  scalar(path: SettingPath, setting: ParameterSetting | undefined, usual: Usual): Scalar {
    const written = required(setting ?? usual.fixed, path, 'a number, or { start } to estimate it');
    if (written === 'known') throw settingError(path, 'only a study knows the true value; give a number');
    if (typeof written === 'number')
      return { ...this.tape.constant(written), start: written, range: [written, written] };
    return this.estimate(path, written === 'estimate' ? {} : written, usual);
  }

  /** Deviations of mean zero, one for each name. */
  deviate(names: readonly string[], group: DeviationGroup): Deviations {
    const { component, sd, phase, isMonthly } = group;
    const first = this.list.length;
    const prior = { centre: 0, sd, component };
    for (const name of names)
      this.list.push({
        name,
        start: 0,
        bounds: [-WIDEST_DEVIATION, WIDEST_DEVIATION],
        phase,
        prior,
        isMonthly,
      });
    const deviations = { ...group, first, values: this.axes(first, names.length) };
    this.deviations.push(deviations);
    return deviations;
  }

  private estimate(path: SettingPath, written: Estimated, usual: Usual): Scalar {
    const { phase = usual.phase, prior } = written;
    const given = written.start ?? prior?.centre;
    const start = required(given ?? usual.provisional, [...path, 'start']);
    if (!usual.isLinear && [start, written.bounds?.[0], prior?.centre].includes(0))
      throw settingError(
        path,
        'it is searched for as a logarithm, so its start, bounds and prior must be above 0',
      );
    const range = written.bounds ?? usual.bounds?.(start) ?? [start / 20, start * 20];
    if (given !== undefined && (start < range[0] || start > range[1]))
      throw settingError(path, `its start, ${start}, is outside its bounds, ${range[0]} to ${range[1]}`);
    const onScale = usual.isLinear ? (value: number): number => value : Math.log;
    const index = this.list.length;
    this.list.push({
      name: `${usual.isLinear ? '' : 'ln '}${path.join('.')}`,
      start: onScale(start),
      bounds: [onScale(range[0]), onScale(range[1])],
      phase,
      prior: prior && { centre: onScale(prior.centre), sd: prior.sd, component: 'priors' },
      awaits: given === undefined ? { bounds: !written.bounds } : undefined,
    });
    const axis = this.axes(index, 1);
    const value = usual.isLinear ? axis : exp(this.tape, axis);
    this.estimated.push({ path, index, value });
    return { ...value, start, range };
  }

  private axes(first: number, count: number): Variable {
    const { tape } = this;
    const isCounting = tape.parameters.value.length === 0;
    return isCounting ? tape.constant(new Float64Array(count)) : slice(tape.parameters, first, count);
  }
}
