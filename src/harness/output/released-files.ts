// Version 0.1.0 kept no list of its files. Here they are known by their fixed names together with their content.
import { join } from 'node:path';
import { hasManagement, hasTruthAlone, MANIFEST_FILE, manifestSchema } from '../manifest.js';
import {
  isPartName,
  PLAN,
  planSchema,
  READY,
  SCRATCH,
  SIDE,
  SLURM,
  submissionsAmong,
} from '../store/side-names.js';
import type { Manifest } from '../study-results.js';
import { filesIn, recordIn, startOfFile, textOfFile } from './folder-content.js';
import { embeddedFigures, linkedFigures } from './released-figures.js';

const csv = (names: string): string[] => names.split(' ').map((name) => `${name}.csv`);
const TABLES = csv('fits estimates draws scenarios bias failures notices');
const ALL_TABLES = [
  ...TABLES,
  ...csv('history trajectories decisions performance differences bands examples kobe'),
];

/** What the other commands write, and how each file starts. */
const OTHER_FILES: readonly (readonly [name: RegExp, start: string])[] = [
  [
    /^(estimates|fits|hindcast|jitter|mase|mohns-rho|profile|residuals|retrospective|runs-test)\.csv$/,
    'data,estimator,',
  ],
  [/^truth\.csv$/, 'quantity,year,truth\n'],
  [/^comparison\.csv$/, 'scenario_a,scenario_b,estimator,'],
  [/^(checks|convergence)\.csv$/, 'scheme,'],
  [/^(influence|map)\.csv$/, 'claim,setting'],
  [/^stress\.json$/, '{\n  "formatVersion": 1,\n  "name": '],
  [/^counterexample-.*\.yaml$/, '# Breaks the claim that '],
];
const PAGE =
  /^<!doctype html>\n<html lang="en">\n<head>\n.*?<style>\nbody \{ font: 15px\/1\.5 system-ui, sans-serif; color: #1a1a1a;/s;

/** The files that can be proven to be seatrial's, in a folder without a list. */
export function releasedFiles(folder: string): string[] {
  const entries = filesIn(folder);
  const tables = [
    ...finishedFiles(folder),
    ...entries.filter((name) =>
      OTHER_FILES.some(
        ([pattern, start]) => pattern.test(name) && startOfFile(folder, name)?.startsWith(start),
      ),
    ),
  ];
  // A page that lies alone is someone's copy.
  const places =
    tables.length === 0
      ? []
      : ['', ...entries.filter((name) => /^\d+-/.test(name)).map((name) => `${name}/`)];
  return [...tables, ...places.flatMap((prefix) => pageFiles(folder, prefix)), ...unfinishedFiles(folder)];
}

/** Slurm's tasks cannot add to the list, so their parts are also known in this way. */
export function partFiles(folder: string): string[] {
  return filesIn(join(folder, SIDE))
    .filter(isPartName)
    .flatMap((part) => workingFiles(folder, `${SIDE}/${part}/`));
}

function tablesOfRun(manifest: Manifest): string[] {
  if (hasTruthAlone(manifest)) return [...TABLES, ...csv('truth truth-summary')];
  return hasManagement(manifest) ? ALL_TABLES : TABLES;
}

function finishedFiles(folder: string): string[] {
  const tablesOf = (manifest: Manifest | undefined): string[] =>
    (manifest ? tablesOfRun(manifest) : []).filter((name) =>
      /^scenario[,\n]/.test(startOfFile(folder, name) ?? ''),
    );
  const finished = recordIn(folder, MANIFEST_FILE, manifestSchema);
  // A run that was killed while its tables were moving into place has its manifest still to come.
  const arriving = recordIn(folder, `${READY}/${MANIFEST_FILE}`, manifestSchema);
  return [
    ...(finished ? [MANIFEST_FILE, ...tablesOf(finished)] : []),
    ...(arriving ? [...workingFiles(folder, `${READY}/`), ...tablesOf(arriving)] : []),
  ];
}

function pageFiles(folder: string, prefix: string): string[] {
  const name = `${prefix}report.html`;
  const page = textOfFile(folder, name) ?? '';
  return PAGE.test(page)
    ? [name, ...embeddedFigures(folder, prefix, page), ...linkedFigures(folder, prefix, page)]
    : [];
}

function unfinishedFiles(folder: string): string[] {
  if (!recordIn(folder, PLAN, planSchema)) return [];
  const slurm = filesIn(join(folder, SLURM));
  const submissions = submissionsAmong(slurm);
  const isLog = (name: string): boolean =>
    name === 'merge.log'
      ? submissions.length > 0
      : submissions.includes(name.replace(/(\.json|-\d+\.log)$/, ''));
  const starts = (name: string, pattern: RegExp): string[] =>
    pattern.test(startOfFile(folder, name) ?? 'absent') ? [name] : [];
  return [
    PLAN,
    ...starts(`${PLAN}.new`, /^$|^\{"manifest":/),
    ...starts(SCRATCH, /^$|\0\0\0/),
    ...workingFiles(folder, `${SIDE}/next/`),
    ...workingFiles(folder, `${READY}/`),
    ...slurm.filter(isLog).map((name) => `${SLURM}/${name}`),
    ...partFiles(folder),
  ];
}

/** A kill can leave any of them empty. */
function workingFiles(folder: string, prefix: string): string[] {
  const startOf = (name: string): RegExp | undefined => {
    if (name === 'journal') return /^$|^-?\d+ \{"scenario":/;
    if (name === MANIFEST_FILE) return /^$|^\{\s*"formatVersion":/;
    // Slurm's tasks also write the table of a study that runs the truth alone.
    return ALL_TABLES.includes(name) || name === 'truth.csv' ? /^$|^scenario[,\n]/ : undefined;
  };
  return filesIn(join(folder, prefix))
    .filter((name) => startOf(name)?.test(startOfFile(folder, prefix + name) ?? 'absent'))
    .map((name) => prefix + name);
}
