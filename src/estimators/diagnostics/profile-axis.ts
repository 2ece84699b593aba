// What a profile can run along: a fitted parameter, or a setting that takes a number.
import { InputError } from '../../settings/input-error.js';
import { parseSettings } from '../../settings/parse-settings.js';
import { isList, isTree, updateAt } from '../../settings/tree.js';
import type { FitOptions } from '../estimator.js';
import type { Subject } from './subject.js';

export interface ProfileAxis {
  readonly name: string;
  readonly kind: 'parameter' | 'setting';
  /** Its value in the fit, on its natural scale, if the fit tells. */
  readonly value: number | undefined;
  /** It is searched for as a logarithm. */
  readonly isLogarithmic: boolean;
  /** What holds it at a value. Throws an InputError for a value that it cannot take. */
  hold(value: number): Pick<Subject, 'settings'> & Pick<FitOptions, 'search'>;
}

const LOGARITHM = 'ln ';

/** The parameters first, then the settings. */
export function profileAxes(subject: Subject): ProfileAxis[] {
  const parameters = parameterAxes(subject);
  const taken = new Set(parameters.map(({ name }) => name));
  return [
    ...parameters,
    ...settingAxes(subject, subject.settings, []).filter(({ name }) => !taken.has(name)),
  ];
}

/** The names, with each numbered family shown by its ends. */
export function listAxes(axes: readonly ProfileAxis[]): string {
  const families = new Map<string, string[]>();
  for (const { name } of axes) {
    const family = name.replace(/\d+$/, '');
    families.set(family, [...(families.get(family) ?? []), name]);
  }
  return [...families.values()]
    .map((names) => names.sort((a, b) => a.localeCompare(b, 'en', { numeric: true })))
    .map((names) => (names.length > 2 ? `${names[0]} to ${names[names.length - 1]}` : names.join(', ')))
    .join(', ');
}

function parameterAxes({ fit, settings }: Subject): ProfileAxis[] {
  return [...(fit.parameters ?? [])].map(([parameter, fitted]) => {
    const isLogarithmic = parameter.startsWith(LOGARITHM);
    const name = isLogarithmic ? parameter.slice(LOGARITHM.length) : parameter;
    return {
      name,
      kind: 'parameter',
      value: isLogarithmic ? Math.exp(fitted) : fitted,
      isLogarithmic,
      hold(value) {
        if (isLogarithmic && value <= 0)
          throw new InputError(`${name}: expected a number above 0, got ${value}`);
        return { settings, search: { fixed: { parameter, value: isLogarithmic ? Math.log(value) : value } } };
      },
    };
  });
}

function settingAxes(subject: Subject, setting: unknown, path: readonly string[]): ProfileAxis[] {
  if (isTree(setting) || isList(setting))
    return Object.entries(setting).flatMap(([key, inner]) => settingAxes(subject, inner, [...path, key]));
  if (typeof setting !== 'number' && setting !== 'estimate') return [];
  const { estimator, settings, fit } = subject;
  const name = path.join('.');
  const fitted = name in fit.quantities ? fit.quantities[name].estimate : undefined;
  const hold: ProfileAxis['hold'] = (value) => ({
    settings: parseSettings(
      estimator.settings,
      updateAt(settings, path, () => value),
    ),
  });
  return [
    { name, kind: 'setting', value: setting === 'estimate' ? fitted : setting, isLogarithmic: false, hold },
  ];
}
