import { existsSync } from 'node:fs';
import { range } from 'd3-array';
import {
  type EquilibriumCurve,
  type EquilibriumPoint,
  findEquilibrium,
  findReferenceState,
  MSY_AT_CAP_NOTICE,
} from '../biology/equilibrium.js';
import { shapeWithPeakAt } from '../biology/production.js';
import { numericalErrorNotices } from '../harness/numerical-error/error-notice.js';
import { pastHistory } from '../operating-models/past-history.js';
import { builtInStudies } from '../scenarios/built-in-studies.js';
import { curveNotices } from '../scenarios/curve-notices.js';
import { medianDesign } from '../scenarios/draws.js';
import type { StudySource } from '../scenarios/load-study.js';
import { PRESETS } from '../scenarios/presets/registry.js';
import { findDistributions } from '../settings/distributions.js';
import { InputError } from '../settings/input-error.js';
import { suggest } from '../settings/suggest.js';
import { valueAt } from '../settings/tree.js';
import { chosenCells, openStudy, placeOfCell, simulating, type StudyOptions } from './study-options.js';

export interface ReferencePointOptions extends StudyOptions {
  /** One cell, from 1. Default: all. */
  readonly scenario?: number;
  /** Spawning potential ratios at which to find F. Default: 0.2, 0.3 and 0.4. */
  readonly spr?: readonly number[];
}

export type Equilibrium = Omit<EquilibriumPoint, 'viability'>;

/** The Pella-Tomlinson curve with this peak. The shape is null where none peaks there. */
export interface ImpliedCurve {
  readonly cmax: number;
  readonly shape: number | null;
}

/** Masses are in t, and names follow the quantities of the results. */
export interface ReferencePoints {
  readonly scenario: number;
  readonly varied: Readonly<Record<string, unknown>>;
  readonly msy: number;
  readonly fmsy: number;
  readonly umsy: number;
  readonly bmsy: number;
  readonly ssbmsy: number;
  readonly K: number;
  readonly ssb0: number;
  /** Null if no F up to the cap collapses the stock. */
  readonly fcrash: number | null;
  /** F is null if none up to the cap gives that ratio. */
  readonly fAtSpr: readonly { readonly spr: number; readonly f: number | null }[];
  readonly implied: { readonly exploitable: ImpliedCurve; readonly total: ImpliedCurve };
  readonly unfished: Equilibrium;
  readonly atMsy: Equilibrium;
  /** From no fishing to Fcrash, or to four times the effort of MSY without one, in 100 even steps of effort. */
  readonly curve: readonly Equilibrium[];
  readonly notices: readonly string[];
}

/** The equilibria of each cell of a study, or of a preset, with any distribution at its median. */
export function referencePoints(source: StudySource, options: ReferencePointOptions = {}): ReferencePoints[] {
  const { spr = [0.2, 0.3, 0.4] } = options;
  const bad = spr.find((ratio) => !(ratio > 0 && ratio < 1));
  if (bad !== undefined) throw new InputError(`spr: expected a ratio between 0 and 1, got ${bad}`);
  const study = openStudy(typeof source === 'string' ? presetOrStudy(source) : source, options);
  return chosenCells(study, options.scenario).map(({ number, varied, settings, resolved }) => {
    const {
      stock,
      resolved: { operatingModel },
    } = medianDesign(settings);
    const points = simulating(placeOfCell(source, study, number), () => {
      const simulation = pastHistory(stock, study.seed);
      const described = describeCurve(simulation.equilibrium(), spr);
      const { production } = simulation.truth();
      return production
        ? { ...described, implied: { exploitable: production, total: production } }
        : described;
    });
    const isDrawn = findDistributions(settings.operatingModel).length > 0;
    return {
      scenario: number,
      varied: Object.fromEntries(varied.map(({ path, value }) => [path, value])),
      ...points,
      notices: [
        ...curveNotices({ operatingModel }, stock),
        ...numericalErrorNotices(settings, stock, study.seed),
        ...(stock.notices ?? []),
        ...points.notices,
        ...(isDrawn ? ['Settings that are drawn per replicate are at their medians.'] : []),
        ...(valueAt(resolved, ['operatingModel', 'draw']) === true
          ? ["These are of replicate 1's draw. Set operatingModel.draw to false for the fit's own."]
          : []),
      ],
    };
  });
}

export function presetOrStudy(name: string): StudySource {
  if (PRESETS.some((preset) => preset.name === name)) return { operatingModel: { preset: name } };
  const studies = [...builtInStudies().keys()];
  if (studies.includes(name) || existsSync(name)) return name;
  const known = [...PRESETS.map((preset) => preset.name), ...studies];
  throw new InputError(`${name}: no such file, preset or built-in study. ${suggest(name, known)}`);
}

function describeCurve(
  curve: EquilibriumCurve,
  ratios: readonly number[],
): Omit<ReferencePoints, 'scenario' | 'varied'> {
  const { unfished, msy, msyAtCap } = findReferenceState(curve);
  if (!Number.isFinite(unfished.totalBiomass + msy.yield)) throw new Error('the stock has no finite size');
  const crash = findEquilibrium(curve, ({ viability }) => viability, 0);
  const lastEffort = crash?.effort ?? Math.min(curve.maxEffort, 4 * msy.effort);
  const implied = (basis: 'biomass' | 'totalBiomass'): ImpliedCurve => {
    const peak = msy[basis] / unfished[basis];
    return { cmax: msy.yield / unfished[basis], shape: peak < 1 ? shapeWithPeakAt(peak) : null };
  };
  return {
    msy: msy.yield,
    fmsy: msy.f,
    umsy: msy.yield / msy.biomass,
    bmsy: msy.biomass,
    ssbmsy: msy.ssb,
    K: unfished.biomass,
    ssb0: unfished.ssb,
    fcrash: crash?.f ?? null,
    fAtSpr: ratios.map((spr) => ({
      spr,
      f: findEquilibrium(curve, (point) => point.spr ?? NaN, spr)?.f ?? null,
    })),
    implied: { exploitable: implied('biomass'), total: implied('totalBiomass') },
    unfished: published(unfished),
    atMsy: published(msy),
    curve: range(101).map((step) => published(curve.at((lastEffort * step) / 100))),
    notices: msyAtCap ? [MSY_AT_CAP_NOTICE] : [],
  };
}

function published({
  effort,
  f,
  yield: caught,
  ssb,
  biomass,
  totalBiomass,
  recruits,
  spr,
}: EquilibriumPoint): Equilibrium {
  return { effort, f, yield: caught, ssb, biomass, totalBiomass, recruits, spr };
}
