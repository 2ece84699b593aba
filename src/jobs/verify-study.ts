import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { groups } from 'd3-array';
import { stockSettings } from '../harness/numerical-error/stock-alone.js';
import { stockError } from '../harness/numerical-error/stock-error.js';
import { type Replacing, writeFiles } from '../harness/output-folder.js';
import { checkOutputFolder } from '../harness/output/folder-content.js';
import { withAwaitedModules } from '../plugins/load-module.js';
import type { StudyVerification } from '../report/stock-error-tables.js';
import type { StudySource } from '../scenarios/load-study.js';
import { InputError } from '../settings/input-error.js';
import { quote } from '../settings/short-text.js';
import { suggest } from '../settings/suggest.js';
import type { Tree } from '../settings/tree.js';
import { builtInSchemes } from '../transport/scheme.js';
import { presetOrStudy } from './reference-points.js';
import { chosenCells, openStudy, placeOfCell, simulating, type StudyOptions } from './study-options.js';

export type { StudyVerification };

export interface VerifyStudyOptions extends StudyOptions, Replacing {
  /** One cell, from 1. Default: all. */
  readonly scenario?: number;
  /** Built-in names or paths of modules, to rank beside the study's own. Default: four built-in ones. */
  readonly schemes?: readonly string[];
  /** A folder for the table, figure and page. Default: write nothing. */
  readonly out?: string;
}

const USUAL_SCHEMES = ['upwind/euler/lie', 'van-leer/heun/lie', 'minmod/heun/strang', 'van-leer/heun/strang'];

const VARIES_SOLVING = /^operatingModel($|\.(scheme|grid|lengthClasses|preset)\b)/;

/** Solves each stock of a study or a preset on finer cells and steps, to estimate its numerical error. */
export async function verifyStudy(
  source: StudySource,
  options: VerifyStudyOptions = {},
): Promise<StudyVerification> {
  const { out, schemes = USUAL_SCHEMES, force, onNotice } = options;
  if (out !== undefined) checkOutputFolder(out);
  const others = schemes.map(schemeSettings);
  const stocks = await withAwaitedModules(() => {
    const study = openStudy(typeof source === 'string' ? presetOrStudy(source) : source, options);
    const alike = groups(chosenCells(study, options.scenario), ({ settings }) =>
      JSON.stringify(stockSettings(settings)),
    );
    return alike.map(([, cells]) => ({
      scenarios: cells.map(({ number }) => number),
      varied: cells[0].varied.map(({ path }) => path).filter((path) => VARIES_SOLVING.test(path)),
      error: simulating(placeOfCell(source, study, cells[0].number), () =>
        stockError(stockSettings(cells[0].settings), study.seed, others),
      ),
    }));
  });
  const verification = { passed: stocks.every(({ error }) => error?.passed !== false), stocks };
  if (out !== undefined) {
    // Loaded on demand, like every user of the plotting libraries.
    const { stockErrorFiles } = await import('../report/stock-error-page.js');
    writeFiles(out, stockErrorFiles(verification), { force, onNotice });
  }
  return verification;
}

function schemeSettings(source: string): Tree {
  const names = builtInSchemes().map(({ name }) => name);
  if (!names.includes(source)) {
    if (existsSync(source)) return { module: resolve(source) };
    throw new InputError(`No scheme or file is called ${quote(source)}. ${suggest(source, names)}`);
  }
  const [limiter, stepping, splitting] = source.split('/');
  return { limiter, stepping, splitting };
}
