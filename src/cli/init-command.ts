import { readFileSync } from 'node:fs';
import { dirname, relative, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Command } from 'commander';
import { builtInStudies } from '../scenarios/built-in-studies.js';
import { InputError } from '../settings/input-error.js';
import { suggest } from '../settings/suggest.js';
import { onNotice, print, shellWord } from './output.js';

/** Gives completion and checks in editors that use the YAML language server. */
function schemaLine(folder: string): string {
  const schema = fileURLToPath(new URL('../../schema/scenario.schema.json', import.meta.url));
  return `# yaml-language-server: $schema=${relative(folder, schema).replaceAll(sep, '/')}\n`;
}

export function addInitCommand(program: Command): void {
  program
    .command('init')
    .description('write an editable, commented copy of a built-in study')
    .argument('<study>', 'see `seatrial list`')
    .option('--out <file>', 'the file to write (default: STUDY.yaml)')
    .option('--force', 'write that file anew, and keep the old one as FILE.kept')
    .action(
      async (name: string, { out = `${name}.yaml`, force = false }: { out?: string; force?: boolean }) => {
        const studies = builtInStudies();
        const original = studies.get(name);
        if (original === undefined)
          throw new InputError(`${name}: no such study. ${suggest(name, [...studies.keys()])}`);
        // Its own name, and so its own result folder, since the copy is there to be changed.
        const copy = readFileSync(original, 'utf8').replace(
          /^name: .*$/m,
          `name: my-${name} # results go to results/NAME`,
        );
        const { writeNamedFile } = await import('../harness/output-folder.js');
        writeNamedFile(out, schemaLine(dirname(out)) + copy, { force, onNotice });
        print(`Wrote ${out}. Edit it, then: seatrial run ${shellWord(out)}`);
      },
    );
}
