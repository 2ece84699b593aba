import { join } from 'node:path';
import type { Command } from 'commander';
import type { StressOptions } from '../jobs/stress.js';
import type { TuneOptions, Tuning } from '../jobs/tune.js';
import { failureSentences, findingSummary, trialTable, withError } from '../report/search-summary.js';
import { inOrder } from '../scenarios/overrides.js';
import { countOption, seedOption, setOption, STUDY_HELP, timeoutOption } from './options.js';
import { EXIT_NOT_PASSED, onNotice, print } from './output.js';

/** How long a search takes is not known in advance, so it counts up: in place on a terminal, else every ten seconds. */
async function withCounter<Result>(
  search: (onProgress: (replicates: number) => void) => Promise<Result>,
): Promise<Result> {
  const { isTTY } = process.stderr;
  let shown = performance.now();
  try {
    return await search((replicates) => {
      if (performance.now() - shown < (isTTY ? 200 : 10_000)) return;
      shown = performance.now();
      process.stderr.write(`${replicates} replicates so far${isTTY ? '\r' : '\n'}`);
    });
  } finally {
    if (isTTY) process.stderr.clearLine(0);
  }
}

function searchCommand(program: Command, name: string, description: string): Command {
  return program
    .command(name)
    .description(description)
    .argument('<study>', STUDY_HELP)
    .addOption(seedOption())
    .addOption(countOption('--workers <n>', 'workers (default: one for each core)'))
    .addOption(timeoutOption())
    .addOption(setOption())
    .option('--json', 'print the result as JSON');
}

const numberOrText = (text: string): number | string =>
  text.trim() === '' || Number.isNaN(Number(text)) ? text : Number(text);
const pair = (text: string): (number | string)[] => text.split(/[,:]/).map(numberOrText);
const TUNE_KEYS = ['procedure', 'setting', 'range', 'statistic', 'window', 'goal', 'tolerance'] as const;

export function addTuneCommand(program: Command): void {
  searchCommand(program, 'tune', "find the value of a setting at which a procedure's statistic meets a goal")
    .option('--procedure <name>', "this and the next six stand in for the keys of the scenario's `tune`")
    .option('--setting <path>', 'within the procedure, such as rule.target')
    .option('--range <low,high>', 'the values to search', pair)
    .option('--statistic <name>', 'such as pgk')
    .option('--window <first,last>', 'its years', pair)
    .option('--goal <value>', 'what it should be', numberOrText)
    .option('--tolerance <value>', 'how near is enough (default: 0.01)', numberOrText)
    .addOption(countOption('--replicates <n>', "in place of the scenario's count, for each cell"))
    .option('--out <file>', 'the scenario to write (default: NAME-tuned.yaml)')
    .option('--force', 'write that file anew, and keep the old one as FILE.kept')
    .action(
      async (
        study: string,
        flags: TuneOptions & { json?: boolean } & Partial<Record<(typeof TUNE_KEYS)[number], unknown>>,
      ) => {
        const { tune } = await import('../jobs/tune.js');
        const given = TUNE_KEYS.flatMap((key) =>
          flags[key] === undefined ? [] : [[`tune.${key}`, flags[key]] as const],
        );
        const tuning = await withCounter((onProgress) =>
          tune(study, { ...flags, set: inOrder(flags.set, given), onProgress, onNotice }),
        );
        print(
          flags.json
            ? JSON.stringify(tuning)
            : [
                trialTable(tuning, tuning.measure),
                failureSentences(tuning.failures, 'projection'),
                verdictOf(tuning),
              ].join('\n\n'),
        );
        if (!tuning.confirmation?.agrees) process.exitCode = EXIT_NOT_PASSED;
      },
    );
}

function verdictOf({
  outcome,
  best,
  setting,
  measure,
  goal,
  tolerance,
  confirmation,
  file = '',
}: Tuning): string {
  if (!best) return `The ${measure} has no value anywhere in the range.`;
  const nearest = `The nearest is ${withError(best)}, at ${best.value}. Nothing was written.`;
  if (outcome === 'out-of-range') return `The range does not hold the goal of ${goal}. ${nearest}`;
  if (!confirmation)
    return `The ${measure} steps over ${goal} ± ${tolerance}: add replicates, or widen the tolerance. ${nearest}`;
  return [
    `${setting} = ${best.value} gives a ${measure} of ${withError(best)}.`,
    `On fresh streams it is ${withError(confirmation)}, which ${confirmation.agrees ? 'agrees with the goal within Monte Carlo error' : 'does NOT agree with the goal: add replicates'}.`,
    `Wrote ${file}`,
  ].join('\n');
}

export function addStressCommand(program: Command): void {
  searchCommand(program, 'stress', 'search plausible ranges for the smallest change that breaks a claim')
    .option('--out <dir>', 'the folder for the findings (default: results/NAME)')
    .option('--force', 'replace files that differ')
    .action(async (study: string, flags: StressOptions & { json?: boolean }) => {
      const { stress } = await import('../jobs/stress.js');
      const result = await withCounter((onProgress) => stress(study, { ...flags, onProgress, onNotice }));
      const { findings, batch, folder } = result;
      const written = findings.flatMap(({ counterexample }) =>
        counterexample ? `Counterexample: ${join(folder, counterexample.file)}` : [],
      );
      const text = [
        ...findings.map((finding) => findingSummary(finding, batch)),
        [...written, `Report: ${join(folder, 'report.html')}`].join('\n'),
      ];
      print(flags.json ? JSON.stringify(result) : text.join('\n\n\n'));
    });
}
