import { InvalidArgumentError, Option } from 'commander';
import { inOrder, type Overrides } from '../scenarios/overrides.js';
import { parseSettingValue } from '../scenarios/settings-file.js';
import { shortened } from '../settings/short-text.js';

export const STUDY_HELP =
  "a YAML or JSON scenario file, a run's manifest.json, or a built-in name (see `seatrial list`)";

function wholeNumber(text: string): number {
  const value = Number(text);
  if (text.trim() === '' || !Number.isSafeInteger(value))
    throw new InvalidArgumentError('Expected a whole number.');
  return value;
}

export function countOption(flags: string, description: string): Option {
  return new Option(flags, description).argParser((text) => {
    const value = wholeNumber(text);
    if (value < 1) throw new InvalidArgumentError('Expected a whole number of at least 1.');
    return value;
  });
}

export function seedOption(): Option {
  return new Option('--seed <s>', "in place of the scenario's seed").argParser(wholeNumber);
}

export function replicateOption(): Option {
  return countOption('--replicate <k>', 'the replicate, from 1').makeOptionMandatory();
}

export function setOption(): Option {
  return new Option('--set <path=value>', 'override a setting; the value is YAML (repeatable)').argParser(
    (text, earlier: Overrides | undefined): Overrides => {
      const [, path, written] = /^\s*([^=]+?)\s*=(.+)$/s.exec(text) ?? ['', '', ''];
      if (path === '') throw new InvalidArgumentError('Expected path=value.');
      return inOrder(earlier, [[path, parseSettingValue(written, `--set ${shortened(path)}`)]]);
    },
  );
}

export function timeoutOption(): Option {
  return new Option(
    '--timeout <seconds>',
    'after which a call of your own code, or a replicate without any, counts as failed (default: 21600)',
  ).argParser((text) => {
    if (!(Number(text) > 0)) throw new InvalidArgumentError('Expected seconds above 0.');
    return Number(text);
  });
}

export function toleranceOption(description: string): Option {
  return new Option('--tolerance <x>', description).argParser((text) => {
    if (text.trim() === '' || Number.isNaN(Number(text)))
      throw new InvalidArgumentError('Expected a share, such as 0.01 for 1%.');
    return Number(text);
  });
}
