import type { DataSet } from '../data/data-set.js';
import type { KnownBiology } from '../data/known-biology.js';
import { assess, failedFit } from '../estimators/assess.js';
import type { Assessment } from '../estimators/assessment.js';
import { mohnsRho } from '../estimators/diagnostics/retrospective.js';
import type { ClosedLoop } from '../management/projection.js';
import { once } from '../numerics/once.js';
import { randomStreams, type RandomStreams } from '../numerics/random-streams.js';
import type { Truth } from '../operating-models/truth.js';
import type { Design, NamedEstimator } from '../scenarios/design.js';
import { designerOf, type Draw, medianDesign } from '../scenarios/draws.js';
import { messageOf } from '../settings/input-error.js';
import type { Tree } from '../settings/tree.js';
import { assumedSettings, knownBiology } from './assumptions.js';
import { closeTheLoop, failedLoop } from './closed-loop/close-the-loop.js';
import { fisheryOf, type LastFishing, lastFishingAfter } from './closed-loop/fishery.js';
import { laterReferenceNotices } from './closed-loop/later-reference-points.js';
import type { World } from './closed-loop/starting-point.js';
import { numericalErrorNotices } from './numerical-error/error-notice.js';
import { toldDrawNotices } from './told-draws.js';

/** A replicate's history: what was true and what was seen. */
export interface History extends World {
  readonly truth: Truth;
  readonly data: DataSet;
  /** In a study with management. */
  readonly lastFishing?: LastFishing;
  readonly notices: readonly string[];
}

export interface ReplicateFit {
  readonly estimator: string;
  readonly assessment: Assessment;
}

export interface Replicate {
  readonly draws: readonly Draw[];
  /** Absent if the simulation failed, in which case every fit has failed with the reason. */
  readonly history?: History;
  /** That reason. */
  readonly failure?: string;
  readonly fits: readonly ReplicateFit[];
  readonly notices: readonly string[];
  /** In a study with management. */
  readonly closedLoop?: ClosedLoop;
}

export function simulateHistory(design: Design, streams: RandomStreams): History {
  const { stock, observation, management } = design;
  const simulation = stock.start(streams);
  const observer = observation.start(streams);
  const { years, fleets } = stock.structure;
  let lastFishing: LastFishing | undefined;
  for (let year = years[0]; year <= years[1]; year++) {
    const trueYear = simulation.advance();
    const { ssb, totalBiomass, f, catch: caught } = simulation.latest();
    if (!Number.isFinite(ssb + totalBiomass + f + caught))
      throw new Error(`the stock has no finite size in ${year}`);
    observer.observe(trueYear);
    if (management) lastFishing = lastFishingAfter(trueYear, fleets.length, lastFishing);
  }
  const truth = simulation.truth();
  const notices = [...design.notices(), ...truth.notices, ...observer.notices()];
  return { simulation, observer, truth, data: observer.data(), lastFishing, notices };
}

/**
 * Runs the replicates of one cell. Each is a pure function of the cell's settings, the seed and its number.
 * Notices about the whole cell cost further equilibria, which a search over many cells does without.
 */
export function replicateRunner(
  settings: Tree,
  seed: number,
  { cellNotices = true } = {},
): (replicate: number) => Replicate {
  const designer = designerOf(settings);
  const toldDraws = once(() => (cellNotices ? toldDrawNotices(settings, seed) : []));
  return (replicate) => {
    const streams = randomStreams(seed, replicate);
    const { draws, design } = designer(streams);
    try {
      const own = design();
      const speaksForCell = cellNotices && replicate === 1;
      const result = runReplicate(own, streams, speaksForCell);
      const numerical = speaksForCell ? numericalErrorNotices(settings, own.stock, seed) : [];
      return { draws, ...result, notices: [...toldDraws(), ...numerical, ...result.notices] };
    } catch (error) {
      const reason = `the simulation failed: ${messageOf(error)}`;
      const { estimators, management } = medianDesign(settings);
      return {
        draws,
        failure: reason,
        fits: estimators.map(({ name }) => ({ estimator: name, assessment: failedFit(reason) })),
        notices:
          management || estimators.length > 0
            ? ['The simulation failed, and every fit to it counts as failed.']
            : [],
        closedLoop: management && failedLoop(management, reason),
      };
    }
  };
}

/** Other reference points cost a search each, so only the replicate that speaks for its cell looks at them. */
function runReplicate(
  design: Design,
  streams: RandomStreams,
  speaksForCell: boolean,
): Omit<Replicate, 'draws'> {
  const { management } = design;
  const history = simulateHistory(design, streams);
  const known = knownBiology(design, () => history.truth);
  const fitted = design.estimators.map((named) => ({
    ...named,
    ...fitHistory(named, known, history.data, management !== undefined),
  }));
  const fits = fitted.map(({ name, historyFit }) => ({ estimator: name, assessment: historyFit }));
  if (!management) return { history, fits, notices: history.notices };
  const estimators = new Map(fitted.map((ready) => [ready.name, { ...ready, historyData: history.data }]));
  const closedLoop = closeTheLoop(management, history, { known, estimators, streams });
  const { simulation, lastFishing, truth, notices } = history;
  const later = speaksForCell
    ? laterReferenceNotices(
        design,
        management,
        simulation,
        fisheryOf(management, lastFishing, truth, streams),
      )
    : [];
  return { history, fits, notices: [...notices, ...later], closedLoop };
}

function fitHistory(
  named: NamedEstimator,
  known: KnownBiology,
  data: DataSet,
  keepsState: boolean,
): { settings: object; historyFit: Assessment } {
  const { estimator, retrospective } = named;
  let { settings } = named;
  try {
    settings = assumedSettings(named, known);
    const state = keepsState || retrospective !== undefined;
    const fit = assess(estimator, data, settings, { standardErrors: true, residuals: false, state });
    if (retrospective === undefined || fit.status !== 'converged') return { settings, historyFit: fit };
    const rhos = Object.entries(mohnsRho(estimator, settings, data, fit, retrospective));
    const quantities = {
      ...fit.quantities,
      ...Object.fromEntries(rhos.map(([name, estimate]) => [`mohn_rho:${name}`, { estimate }])),
    };
    const notices = [
      ...(fit.notices ?? []),
      ...(rhos.length === 0 ? ["A peel failed, so the fit has no Mohn's rho."] : []),
    ];
    return { settings, historyFit: { ...fit, quantities, notices } };
  } catch (error) {
    return { settings, historyFit: failedFit(messageOf(error)) };
  }
}
