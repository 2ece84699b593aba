import { sum } from 'd3-array';
import type { DataOutline, DataSet, TableName } from '../data/data-set.js';
import { inCanonicalOrder } from '../data/order.js';
import type { RandomStreams } from '../numerics/random-streams.js';
import type { Demands, Stock, TrueYear } from '../operating-models/operating-model.js';
import { settingError, under } from '../settings/input-error.js';
import { timeline } from '../settings/timeline.js';
import { catchSource } from './catch-source.js';
import { checkFinite } from './check-finite.js';
import { effortSource } from './effort-source.js';
import { indexSource, isZonal } from './index-source.js';
import { LengthClasses } from './length-classes.js';
import { otolithSource } from './otolith-source.js';
import { sampleSource } from './sample-source.js';
import { observationSchema, type ObservationSettings } from './settings.js';
import type { Plan, Records, Source } from './source.js';
import type { Group } from './tag-programme.js';
import { tagSource } from './tag-source.js';

/** Turns one replicate's true years into its data set. */
export interface Observer {
  observe(truth: TrueYear): void;
  data(): DataSet;
  /** A year's total in t, whatever the data's unit. A fleet whose catch is missing counts with its last report. */
  reportedCatch(year: number): number;
  notices(): string[];
  /** A copy that goes its own way from here, with the same luck. */
  fork(): Observer;
}

export interface ObservationModel {
  readonly outline: DataOutline;
  start(streams: RandomStreams): Observer;
}

/** What these settings will ask of a stock, for the operating model to know before it is created. */
export function demandsOf({ ages, otoliths }: ObservationSettings): Demands {
  return { ages: Object.keys(ages).length > 0, exactAges: Object.keys(otoliths).length > 0 };
}

const FIXED_SETTINGS =
  /^(changes|lengthClasses)\b|\.((years|months)(\.\d+)?|every|missingYears|yearsFollowed)$/;

/** Throws a SettingError for anything that this stock cannot supply. */
export function observationModel(settings: ObservationSettings, stock: Stock): ObservationModel {
  const { years, lastYear } = stock.structure;
  const inYear = timeline(settings, {
    schema: observationSchema,
    years: [years[0], lastYear],
    fixed: FIXED_SETTINGS,
    compile: (changed) => changed,
  });
  const plan: Plan = {
    stock,
    settings,
    inYear,
    lengthClasses: under(['lengthClasses'], () => lengthClassesOf(settings, stock)),
  };
  const planned = sourcesOf(plan);
  const sources = Object.values(planned).flat();
  const tables = (Object.keys(planned) as TableName[]).filter((table) => planned[table].length > 0);
  return {
    outline: {
      tables,
      years,
      catchUnit: settings.catch.unit,
      monthlyCatch: settings.catch.monthly,
      indices: Object.entries(settings.indices).map(([name, index]) => ({
        name,
        unit: index.unit,
        monthly: index.months !== undefined,
        byZone: isZonal(index),
      })),
    },
    start(streams) {
      const recorders = sources.map((source) => source(streams));
      const observerOf = (records: Records): Observer => ({
        observe(truth) {
          const before = tables.map((table) => records[table].length);
          for (const record of recorders) record(truth, records);
          tables.forEach((table, at) => {
            checkFinite(table, records[table].slice(before[at]));
          });
        },
        data: () => inCanonicalOrder(Object.fromEntries(tables.map((table) => [table, records[table]]))),
        reportedCatch: (year) => sum(records.reportedMasses[year - years[0]]),
        notices: () => [...records.notices],
        fork: () => observerOf(copyOf(records)),
      });
      return observerOf(copyOf());
    },
  };
}

/** Without any records, empty ones. */
function copyOf(records?: Records): Records {
  const copyGroup = (group: Group): Group => ({
    ...group,
    fish: group.fish.fork(),
    unreturned: { ...group.unreturned },
  });
  return {
    catch: records?.catch.slice() ?? [],
    index: records?.index.slice() ?? [],
    ages: records?.ages.slice() ?? [],
    lengths: records?.lengths.slice() ?? [],
    effort: records?.effort.slice() ?? [],
    tags: records?.tags.slice() ?? [],
    otoliths: records?.otoliths.slice() ?? [],
    reportedMasses: records?.reportedMasses.slice() ?? [],
    notices: new Set(records?.notices),
    tagGroups: new Map(
      [...(records?.tagGroups ?? [])].map(([name, groups]) => [name, groups.map(copyGroup)]),
    ),
  };
}

function sourcesOf(plan: Plan): Record<TableName, Source[]> {
  const { settings } = plan;
  const { effort } = settings;
  const named = (
    section: 'indices' | 'ages' | 'lengths' | 'tags' | 'otoliths',
    sourceOf: (name: string, plan: Plan) => Source,
  ): Source[] =>
    Object.keys(settings[section]).map((name) => under([section, name], () => sourceOf(name, plan)));
  return {
    catch: [under(['catch'], () => catchSource(plan))],
    index: named('indices', indexSource),
    ages: named('ages', (name) => sampleSource('ages', name, plan)),
    lengths: named('lengths', (name) => sampleSource('lengths', name, plan)),
    effort: effort ? [under(['effort'], () => effortSource(effort, plan))] : [],
    tags: named('tags', tagSource),
    otoliths: named('otoliths', otolithSource),
  };
}

function lengthClassesOf(
  { lengthClasses, lengths, tags, otoliths }: ObservationSettings,
  { structure }: Stock,
): LengthClasses | undefined {
  if (lengthClasses && Object.keys({ ...lengths, ...tags, ...otoliths }).length === 0)
    throw settingError([], 'has no effect without lengths, tags or otoliths');
  return structure.lengthClasses && new LengthClasses(structure.lengthClasses, lengthClasses);
}
