import { spawnSync } from 'node:child_process';
import {
  appendFileSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { describe, expect, test } from 'vitest';
import { COMMAND, seatrial } from '../support/cli.js';
import { scratchFolder } from '../support/helpers.js';
import { PUBLIC_DATA } from '../support/public-data.js';

const ROOT = resolve(import.meta.dirname, '../..');
const PAGES = [
  'README.md',
  'results/README.md',
  ...readdirSync(join(ROOT, 'docs')).map((page) => `docs/${page}`),
];

/** Each fenced block, with the paragraph before it. */
function blocksOf(page) {
  const text = readFileSync(join(ROOT, page), 'utf8');
  return [...text.matchAll(/^```(\w+)\n(.*?)^```$/gms)].map(({ 1: language, 2: code, index }) => ({
    language,
    code,
    lead: text.slice(0, index).trimEnd().split('\n\n').at(-1),
  }));
}

test.each(PAGES)('the links of %s lead somewhere', (page) => {
  const links = [
    ...readFileSync(join(ROOT, page), 'utf8').matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g),
  ];
  const isBroken = ([, path, anchor]) => {
    const file = resolve(ROOT, path ? dirname(page) : page, path);
    if (!existsSync(file)) return true;
    const slug = (heading) =>
      heading
        .replace(/^#+ /, '')
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-');
    return (
      anchor !== undefined &&
      !readFileSync(file, 'utf8')
        .match(/^#+ .*$/gm)
        .map(slug)
        .includes(anchor)
    );
  };
  expect(links.filter(isBroken).map(([link]) => link)).toEqual([]);
});

/** A folder as a reader would have it: the package installed, the public data at hand, and a stock of their own. */
function readersFolder(code) {
  const folder = scratchFolder({ 'package.json': '{ "type": "module" }' });
  mkdirSync(join(folder, 'node_modules'));
  symlinkSync(ROOT, join(folder, 'node_modules/seatrial'));
  symlinkSync(join(ROOT, 'examples'), join(folder, 'examples'));
  for (const source of ['', 'production', 'aspic']) {
    for (const name of readdirSync(join(PUBLIC_DATA, source)))
      symlinkSync(join(PUBLIC_DATA, source, name), join(folder, name));
  }
  writeFileSync(
    join(folder, 'my-stock.csv'),
    blocksOf('docs/tutorial.md').find(({ language }) => language === 'csv').code,
  );
  if (/my-stock(?!\.csv)/.test(code))
    seatrial(folder, 'simulate', 'bluefin-bias', '--replicate', '1', '--out', 'my-stock');
  return folder;
}

// Commands that set up the checkout or need a scheduler have tests of their own.
const ELSEWHERE = /^(npm|git|condor_\w+|sbatch|squeue)\b|--slurm|with-slurm|shards\/\*/;
const RUNNERS = {
  sh: ['bash', '-c'],
  js: [process.execPath, '--input-type=module', '-e'],
  r: ['Rscript', '-e'],
};

const pagesWithCode = PAGES.filter((page) =>
  blocksOf(page).some(({ language }) => Object.hasOwn(RUNNERS, language)),
);

describe.skipIf(!process.env.REQUIRE_SLOW)('the commands and code in', () => {
  test.each(pagesWithCode)('%s', { timeout: 1_800_000 }, (page) => {
    const blocks = blocksOf(page);
    const folder = readersFolder(blocks.map(({ code }) => code).join(''));
    for (const { language, code, lead } of blocks) {
      const [, verb, file] = /\b(Save|Add) [^`]*`([\w./-]+\.\w+)`/.exec(lead) ?? [];
      if (file) (verb === 'Add' ? appendFileSync : writeFileSync)(join(folder, file), code);
      if (file || !Object.hasOwn(RUNNERS, language)) continue;
      const commands = code
        .replaceAll('\\\n', '')
        .split('\n')
        .filter((line) => line !== '' && !ELSEWHERE.test(line));
      const [program, ...flags] = RUNNERS[language];
      for (const piece of language === 'sh' ? commands : [code]) {
        const script =
          language === 'sh' ? `seatrial() { '${process.execPath}' '${COMMAND}' "$@"; }; ${piece}` : piece;
        const { status, stderr } = spawnSync(program, [...flags, script], {
          cwd: folder,
          encoding: 'utf8',
          maxBuffer: 2 ** 28,
        });
        // The example of `compare` is of two runs that differ.
        expect(status, `${piece}\n${stderr}`).toBe(piece.startsWith('seatrial compare') ? 1 : 0);
      }
    }
  });
});
