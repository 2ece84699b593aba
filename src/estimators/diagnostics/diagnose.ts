import { hindcast, type Hindcast } from './hindcast.js';
import { jitter, type Jitter } from './jitter.js';
import { profile, type Profile } from './profile.js';
import type { DiagnosticRequest } from './request.js';
import { retrospective, type Retrospective } from './retrospective.js';
import { runsTests, type RunsTest } from './runs-test.js';
import type { Subject, Unavailable } from './subject.js';

/** Those that were asked for. */
export interface Diagnostics {
  readonly runsTest?: readonly RunsTest[] | Unavailable;
  readonly retrospective?: Retrospective | Unavailable;
  readonly hindcast?: Hindcast | Unavailable;
  readonly jitter?: Jitter | Unavailable;
  readonly profiles?: readonly (Profile | Unavailable)[];
}

/** The subject's fit should hold its residuals and its state. */
export function diagnose(subject: Subject, request: DiagnosticRequest): Diagnostics {
  // First, so that an unknown name is refused before the other refits.
  const profiles = request.profiles.map((each) => profile(subject, each));
  return {
    ...(request.runsTest && { runsTest: runsTests(subject.fit) }),
    ...(request.retrospective > 0 && { retrospective: retrospective(subject, request.retrospective) }),
    ...(request.hindcast > 0 && { hindcast: hindcast(subject, request.hindcast) }),
    ...(request.jitter > 0 && { jitter: jitter(subject, request.jitter, request.seed) }),
    ...(profiles.length > 0 && { profiles }),
  };
}

/** A diagnostic's result, if it was asked for and could be had. */
export function available<Result extends object>(
  result: Result | Unavailable | undefined,
): Result | undefined {
  return result === undefined || 'unavailable' in result ? undefined : result;
}
