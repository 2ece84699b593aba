import type { DataOutline, DataSet, TableName } from '../data/data-set.js';
import { inCanonicalOrder } from '../data/order.js';
import type { RandomStreams } from '../numerics/random-streams.js';
import type { Demands, Stock, TrueYear } from '../operating-models/operating-model.js';
import { under } from '../settings/input-error.js';
import { timeline } from '../settings/timeline.js';
import { catchSource } from './catch-source.js';
import { indexSource } from './index-source.js';
import { sampleSource } from './sample-source.js';
import { observationSchema, type ObservationSettings } from './settings.js';
import type { Plan, Records } from './source.js';

/** Turns one replicate's true years into its data set. */
export interface Observer {
  observe(truth: TrueYear): void;
  data(): DataSet;
  notices(): string[];
}

export interface ObservationModel {
  readonly outline: DataOutline;
  start(streams: RandomStreams): Observer;
}

/** What these settings will ask of a stock, for the operating model to know before it is created. */
export function demandsOf({ ages }: ObservationSettings): Demands {
  return { ages: Object.keys(ages).length > 0, exactAges: false };
}

const FIXED_SETTINGS = /^changes\b|\.(years(\.\d)?|every|missingYears|months)$/;

/** Throws a SettingError for anything that this stock cannot supply. */
export function observationModel(settings: ObservationSettings, stock: Stock): ObservationModel {
  const { years } = stock.structure;
  const inYear = timeline(settings, {
    schema: observationSchema,
    years,
    fixed: FIXED_SETTINGS,
    compile: (changed) => changed,
  });
  const plan: Plan = { stock, settings, inYear };
  const names = {
    index: Object.keys(settings.indices),
    ages: Object.keys(settings.ages),
    lengths: Object.keys(settings.lengths),
  };
  const sources = [
    under(['catch'], () => catchSource(plan)),
    ...names.index.map((name) => under(['indices', name], () => indexSource(name, plan))),
    ...(['ages', 'lengths'] as const).flatMap((table) =>
      names[table].map((name) => under([table, name], () => sampleSource(table, name, plan))),
    ),
  ];
  const tables: TableName[] = [
    'catch',
    ...(['index', 'ages', 'lengths'] as const).filter((table) => names[table].length > 0),
  ];
  return {
    outline: {
      tables,
      years,
      catchUnit: settings.catch.unit,
      indices: Object.entries(settings.indices).map(([name, { unit, months }]) => ({
        name,
        unit,
        monthly: months !== undefined,
        byZone: false,
      })),
    },
    start(streams) {
      const records: Records = { catch: [], index: [], ages: [], lengths: [], notices: new Set() };
      const recorders = sources.map((source) => source(streams));
      return {
        observe(truth) {
          for (const record of recorders) record(truth, records);
        },
        data: () => inCanonicalOrder(Object.fromEntries(tables.map((table) => [table, records[table]]))),
        notices: () => [...records.notices],
      };
    },
  };
}
