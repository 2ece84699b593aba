import { range } from 'd3-array';
import type { Variable } from '../../numerics/tape.js';
import { add, multiply, subtract } from '../../numerics/tape-arithmetic.js';
import { slice } from '../../numerics/tape-arrays.js';
import { type SettingPath, settingError } from '../../settings/input-error.js';
import { ExponentialAdjoint } from '../../transport/exponential-adjoint.js';
import { atCentres } from '../../transport/length-grid.js';
import { type Context, PHASES } from './context.js';
import { waveByMonth } from './curves.js';
import { checkPlace, type Layout, zoneOf } from './layout.js';
import { clipped, power, scaled } from './operations.js';
import { required } from './parameters.js';
import type { BorderSettings, FasstSettings } from './settings.js';

interface Route {
  readonly from: number;
  readonly to: number;
  readonly byCell: Variable;
}

export interface Border {
  readonly name: string;
  readonly zones: readonly number[];
  readonly settings: BorderSettings;
}

/** The borders between the model's zones. Of those that merging lays side by side, the first stands for all. */
export function bordersOf({ movement = {} }: FasstSettings, layout: Layout): Border[] {
  const written = new Set<string>();
  const borders = new Map<string, Border>();
  for (const [name, settings] of Object.entries(movement)) {
    const path = ['movement', name, 'between'];
    const places = required(settings.between, path, 'two zones');
    for (const place of places) checkPlace(place, layout.places, path);
    const pair = JSON.stringify(places.toSorted());
    if (places[0] === places[1] || written.has(pair))
      throw settingError(path, 'expected two different zones, which no other entry joins');
    written.add(pair);
    const zones = places.map((place) => zoneOf(layout, place));
    const key = zones.toSorted().join();
    if (zones[0] !== zones[1] && !borders.has(key)) borders.set(key, { name, zones, settings });
  }
  return [...borders.values()];
}

/** For January to December, the shares that end in each zone, by origin, destination and cell. None without borders. */
export function transfersByMonth(context: Context, maturity: Variable): Variable[] | undefined {
  const { tape, settings, layout } = context;
  const borders = bordersOf(settings, layout);
  if (borders.length === 0) return undefined;
  const ways = borders.flatMap(({ name, zones, settings: border }) => {
    const adults = ratesOf(context, ['movement', name], border);
    const juveniles = border.juveniles && ratesOf(context, ['movement', name, 'juveniles'], border.juveniles);
    return [0, 1].map((side) => (month: number): Route => {
      const [adult, young] = [adults[side](month), juveniles?.[side](month)];
      const byCell = young ? add(tape, young, multiply(tape, maturity, subtract(tape, adult, young))) : adult;
      return { from: zones[side], to: zones[1 - side], byCell };
    });
  });
  const inMonth = (month: number): Variable =>
    exponential(
      context,
      ways.map((way) => way(month)),
    );
  const isSeasonal = borders.some(({ settings: { seasonal, juveniles } }) => seasonal ?? juveniles?.seasonal);
  return isSeasonal ? range(12).map(inMonth) : new Array<Variable>(12).fill(inMonth(0));
}

/** From each side: T = (steady + seasonal x max(+-wave, 0)) (l/referenceLength)^lengthExponent. */
function ratesOf(
  context: Context,
  path: SettingPath,
  rates: BorderSettings,
): ((month: number) => Variable)[] {
  const { tape, parameters, layout } = context;
  const { seasonal, referenceLength = 100 } = rates;
  const bothWays = (where: SettingPath, rate: BorderSettings['rate'], fixed?: number): Variable[] => {
    const usual = {
      phase: PHASES.rates,
      fixed,
      bounds: (start: number) => [start / 100, start * 100] as const,
    };
    return Array.isArray(rate)
      ? rate.map((own, side) => parameters.scalar([...where, 'rate', side], own, usual))
      : new Array<Variable>(2).fill(parameters.scalar([...where, 'rate'], rate, usual));
  };
  const steady = bothWays(path, rates.rate, 0);
  const pushes = seasonal && bothWays([...path, 'seasonal'], seasonal.rate);
  const wave = seasonal && waveByMonth(context, [...path, 'seasonal'], seasonal);
  const bySize = power(
    tape,
    tape.constant(atCentres(layout.grid, (length) => length / referenceLength)),
    parameters.scalar([...path, 'lengthExponent'], rates.lengthExponent, {
      phase: PHASES.rates,
      fixed: 0,
      isLinear: true,
      bounds: () => [0, 10],
    }),
  );
  return [1, -1].map((sign, side) => {
    if (!pushes || !wave) return () => multiply(tape, steady[side], bySize);
    const pushed = multiply(tape, pushes[side], clipped(tape, scaled(tape, wave, sign), 0));
    const byMonth = add(tape, steady[side], pushed);
    return (month) => multiply(tape, slice(byMonth, month, 1), bySize);
  });
}

/** P = exp(Q t) in each cell, where Q holds the rates and, on its diagonal, minus their sums. */
function exponential({ tape, layout }: Context, routes: readonly Route[]): Variable {
  const { stepper } = layout;
  const {
    zones,
    grid: { cells },
  } = stepper;
  const duration = stepper.duration / stepper.parts.movement;
  const rates = routes.map(({ from, to, byCell }) => ({ from, to, byCell: byCell.value }));
  const [generator, shareSlopes] = [new Float64Array(zones * zones), new Float64Array(zones * zones)];
  const exponentialAdjoint = new ExponentialAdjoint(zones);
  return tape.record([zones * zones * cells], ({ value, adjoint }) => ({
    forward() {
      value.fill(0);
      const transfers = stepper.transfers(rates);
      for (const { from, to, byCell } of transfers) value.set(byCell, (from * zones + to) * cells);
      if (transfers.length > 0) return;
      for (let zone = 0; zone < zones; zone++)
        value.fill(1, zone * (zones + 1) * cells, (zone * (zones + 1) + 1) * cells);
    },
    backward() {
      for (let cell = 0; cell < cells; cell++) {
        generator.fill(0);
        for (const { from, to, byCell } of rates) {
          generator[from * zones + to] += duration * byCell[cell];
          generator[from * zones + from] -= duration * byCell[cell];
        }
        for (let pair = 0; pair < zones * zones; pair++) shareSlopes[pair] = adjoint[pair * cells + cell];
        const slopes = exponentialAdjoint.slopes(generator, shareSlopes);
        for (const { from, to, byCell } of routes)
          byCell.adjoint[cell] += duration * (slopes[from * zones + to] - slopes[from * zones + from]);
      }
    },
  }))[0];
}
