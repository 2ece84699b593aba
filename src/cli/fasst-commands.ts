import { type Command, InvalidArgumentError, Option } from 'commander';
import { stringify } from 'yaml';
import type { Grouping } from '../estimators/fasst/groupings.js';
import type { ConditionOptions } from '../jobs/condition.js';
import { fitProgress } from './fit-progress.js';
import { setOption } from './options.js';
import { EXIT_NOT_PASSED, onNotice, print, printError, printNotices } from './output.js';

type FitFlags = Pick<ConditionOptions, 'settings' | 'set'>;

function fitting(program: Command, name: string, description: string): Command {
  return program
    .command(name)
    .description(description)
    .argument('<data>', 'a folder of CSV tables')
    .option('--settings <file>', "YAML or JSON (default: the folder's fasst.yaml)")
    .addOption(setOption());
}

function parseGrouping(text: string, earlier: readonly Grouping[] = []): Grouping[] {
  const grouping = text.split(',').map((group) => group.split('+').map((zone) => zone.trim()));
  if (grouping.some((group) => group.length < 2 || group.includes('')))
    throw new InvalidArgumentError('Expected zones joined by +, as in north+west or north+west,east+south.');
  return [...earlier, grouping];
}

export function addZonesCommand(program: Command): void {
  fitting(program, 'zones', 'fit FASST with zones merged, and compare the groupings')
    .option(
      '--merge <a+b[,c+d]>',
      'a grouping (repeatable; default: every merging of adjacent zones)',
      parseGrouping,
    )
    .option('--json', 'print a line of JSON for each grouping')
    .action(
      async (data: string, { merge, json, ...flags }: FitFlags & { merge?: Grouping[]; json?: boolean }) => {
        const { compareZones, describeGrouping } = await import('../jobs/compare-zones.js');
        const { groupingTable } = await import('../report/grouping-table.js');
        const { rows, notices } = compareZones(data, { ...flags, groupings: merge, progress: fitProgress() });
        printNotices(notices);
        const labels = rows.map(({ grouping }) => describeGrouping(grouping));
        print(json ? rows.map((row) => JSON.stringify(row)).join('\n') : groupingTable(rows, labels));
        if (rows.some(({ status }) => status !== 'converged')) process.exitCode = EXIT_NOT_PASSED;
      },
    );
}

export function addConditionCommand(program: Command): void {
  fitting(program, 'condition', 'fit FASST, and write it as the operating model of a scenario')
    .requiredOption('--out <file>', 'the scenario to write, as YAML')
    .addOption(
      new Option('--form <form>', 'of the operating model').choices(['auto', 'size-only', 'age-size']),
    )
    .option('--force', 'write that file anew, and keep the old one as FILE.kept')
    .action(
      async (
        data: string,
        { out, force = false, ...flags }: ConditionOptions & { out: string; force?: boolean },
      ) => {
        const { checkNamedFile, writeNamedFile } = await import('../harness/output-folder.js');
        checkNamedFile(out, { force });
        const { condition } = await import('../jobs/condition.js');
        const { fitSummary } = await import('../report/fit-summary.js');
        const { fit, scenario } = condition(data, { ...flags, progress: fitProgress() });
        printNotices(fit.notices);
        print(fitSummary(fit));
        if (!scenario) {
          printError(`The fit did not converge, so ${out} was not written.`);
          process.exitCode = EXIT_NOT_PASSED;
          return;
        }
        writeNamedFile(out, stringify(scenario, { aliasDuplicateObjects: false }), { force, onNotice });
        printNotices([...(fit.conditioned?.notices ?? []), `Wrote ${out}.`]);
      },
    );
}
