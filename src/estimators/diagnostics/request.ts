import { z } from 'zod';
import { InputError } from '../../settings/input-error.js';
import { parseSettings } from '../../settings/parse-settings.js';
import { quote } from '../../settings/short-text.js';
import { PROFILE_STEPS, type ProfileRequest } from './profile.js';

export interface DiagnosticOptions {
  /** How many years to peel; true for 5. */
  readonly retrospective?: number | boolean;
  /** How many years to predict; true for 5. */
  readonly hindcast?: number | boolean;
  /** How many scattered starts; true for 20. */
  readonly jitter?: number | boolean;
  /** Of the jitter. Default: 1. */
  readonly seed?: number;
  /** Each as `NAME` or `NAME=from:to[:steps]`. */
  readonly profile?: string | readonly string[];
  /** Default: true if any other diagnostic is asked for. */
  readonly runsTest?: boolean;
  /** Every diagnostic that is not otherwise set, with its defaults. */
  readonly diagnostics?: boolean;
}

/** A count of 0 leaves its diagnostic out. */
export interface DiagnosticRequest {
  readonly retrospective: number;
  readonly hindcast: number;
  readonly jitter: number;
  readonly seed: number;
  readonly profiles: readonly ProfileRequest[];
  readonly runsTest: boolean;
}

export const DEFAULT_COUNTS = { retrospective: 5, hindcast: 5, jitter: 20 } as const;
const MOST_STEPS = 1000;

const count = z.union([z.int().min(1), z.boolean()]).optional();
const schema = z.object({
  retrospective: count,
  hindcast: count,
  jitter: count,
  seed: z.int().default(1),
  profile: z.union([z.string(), z.array(z.string())]).optional(),
  runsTest: z.boolean().optional(),
  diagnostics: z.boolean().default(false),
});

/** Undefined when nothing is asked for. Bad options throw an InputError. */
export function diagnosticRequest(options: DiagnosticOptions): DiagnosticRequest | undefined {
  const given = parseSettings(schema, options);
  const [retrospective, hindcast, jitter] = (['retrospective', 'hindcast', 'jitter'] as const).map((name) => {
    const wanted = given[name] ?? given.diagnostics;
    return wanted === true ? DEFAULT_COUNTS[name] : Number(wanted);
  });
  const usualProfiles = given.diagnostics ? [{}] : [];
  const profiles = given.profile === undefined ? usualProfiles : [given.profile].flat().map(parseProfile);
  const refits = retrospective + hindcast + jitter + profiles.length > 0;
  const runsTest = given.runsTest ?? refits;
  return refits || runsTest
    ? { retrospective, hindcast, jitter, seed: given.seed, profiles, runsTest }
    : undefined;
}

function parseProfile(text: string): ProfileRequest {
  const split = text.lastIndexOf('=');
  if (split < 0) return { name: text.trim() };
  const numbers = text
    .slice(split + 1)
    .split(':')
    .map((part) => (part.trim() === '' ? NaN : Number(part)));
  const [from, to, steps = PROFILE_STEPS] = numbers;
  const isRange = numbers.length <= 3 && numbers.every(Number.isFinite) && from < to;
  if (!isRange || !Number.isInteger(steps) || steps < 2 || steps > MOST_STEPS) {
    throw new InputError(
      `profile: expected NAME or NAME=from:to[:steps], with from below to and 2 to ${MOST_STEPS} steps, got ${quote(text)}`,
    );
  }
  // Rounded so that 0.1:0.5 passes through 0.3 itself.
  const valueAt = (step: number): number =>
    Number((from + ((to - from) * step) / (steps - 1)).toPrecision(14));
  return {
    name: text.slice(0, split).trim(),
    values: Array.from({ length: steps }, (_, step) => valueAt(step)),
  };
}
