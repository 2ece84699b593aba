import { InputError, messageOf } from '../../settings/input-error.js';
import { quote } from '../../settings/short-text.js';
import { failedFit } from '../assess.js';
import type { Assessment } from '../assessment.js';
import { listAxes, profileAxes, type ProfileAxis } from './profile-axis.js';
import {
  outcomeOf,
  refitNearby,
  SAME_OBJECTIVE,
  type Outcome,
  type Subject,
  type Unavailable,
} from './subject.js';

export interface ProfileRequest {
  /** Default: naturalMortality if there is one, or else the first parameter. */
  readonly name?: string;
  /** Default: a range about the value in the fit. */
  readonly values?: readonly number[];
}

export interface ProfilePoint extends Outcome {
  readonly value: number;
  readonly objective: number | null;
  readonly components: Readonly<Record<string, number>>;
}

export interface Profile extends Pick<ProfileAxis, 'name' | 'kind'> {
  /** Its value in the fit. */
  readonly fitted: number | null;
  readonly points: readonly ProfilePoint[];
}

export const PROFILE_STEPS = 11;
/** A default range reaches this many standard errors each way, and at most this factor. */
const [REACH, WIDEST_FACTOR] = [3, 2];

/** Refits with one parameter or setting held at each of some values. An unknown name is an InputError. */
export function profile(subject: Subject, request: ProfileRequest): Profile | Unavailable {
  const { estimator, fit } = subject;
  if (fit.objective === null) return { unavailable: 'The fit has no objective to profile.' };
  const axes = profileAxes(subject);
  const axis =
    axes.find(({ name }) => name === (request.name ?? 'naturalMortality')) ?? fallback(axes, request);
  if (!axis) return { unavailable: `${estimator.type} names no parameter to profile.` };
  const values = request.values ?? defaultValues(axis, fit);
  // Values that the user gave are checked before any work is done.
  for (const value of request.values ?? []) checkValue(axis, value);

  // Walks outwards from the fit, each point starting from the last that converged.
  const centre = axis.value ?? values[0];
  const results = new Map<number, Assessment>();
  for (const side of [values.filter((v) => v < centre).reverse(), values.filter((v) => v >= centre)]) {
    let neighbour = fit;
    for (const value of side) {
      const result = fitAt({ ...subject, fit: neighbour }, axis, value);
      if (result === undefined) return { unavailable: `${estimator.type} cannot hold ${axis.name} fixed.` };
      if (result.status === 'converged') neighbour = result;
      results.set(value, result);
    }
  }
  const points = [...results]
    .sort(([a], [b]) => a - b)
    .map(([value, result]) => ({
      value,
      ...outcomeOf(result),
      objective: result.objective,
      components: result.components ?? {},
    }));
  return { name: axis.name, kind: axis.kind, fitted: axis.value ?? null, points };
}

/** Whether holding a free parameter did better than the fit, which is then not the optimum. */
export function beatsFit({ kind, points }: Profile, objective: number): boolean {
  return (
    kind === 'parameter' && points.some((point) => (point.objective ?? Infinity) < objective - SAME_OBJECTIVE)
  );
}

function fallback(axes: readonly ProfileAxis[], { name }: ProfileRequest): ProfileAxis | undefined {
  if (name === undefined) return axes.find(({ kind }) => kind === 'parameter');
  const choices = axes.length > 0 ? `Choose from: ${listAxes(axes)}.` : 'There are none to choose from.';
  throw new InputError(`profile: ${quote(name)} is no parameter or numeric setting of this fit. ${choices}`);
}

function checkValue(axis: ProfileAxis, value: number): void {
  try {
    axis.hold(value);
  } catch (error) {
    // Not a SettingError, which would be blamed on a line of the settings file.
    throw new InputError(`profile: ${messageOf(error)}`);
  }
}

function defaultValues({ name, kind, value, isLogarithmic }: ProfileAxis, fit: Assessment): number[] {
  const offsets = Array.from({ length: PROFILE_STEPS }, (_, step) => (2 * step) / (PROFILE_STEPS - 1) - 1);
  if (value !== undefined && kind === 'parameter' && !isLogarithmic)
    return offsets.map((offset) => value + offset);
  if (value === undefined || value <= 0)
    throw new InputError(`profile: ${name} has no value to centre a range on; write ${name}=from:to`);
  const se = name in fit.quantities ? fit.quantities[name].se : undefined;
  const reach = Math.min(Math.log(WIDEST_FACTOR), se ? (REACH * se) / value : Infinity);
  return offsets.map((offset) => value * Math.exp(offset * reach));
}

/** Undefined if the estimator let go of the parameter. */
function fitAt(subject: Subject, axis: ProfileAxis, value: number): Assessment | undefined {
  try {
    const { settings, search } = axis.hold(value);
    const result = refitNearby({ ...subject, settings }, { residuals: true, state: true, search });
    if (!search?.fixed) return result;
    const held = result.parameters?.get(search.fixed.parameter) ?? search.fixed.value;
    return Math.abs(held - search.fixed.value) < 1e-9 ? result : undefined;
  } catch (error) {
    return failedFit(messageOf(error));
  }
}
