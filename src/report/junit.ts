// Checks and comparisons as JUnit XML, for a user's CI.
import { groups } from 'd3-array';
import { type BaselineComparison, labelOf, type Unpaired } from '../comparison/baseline.js';
import type { CheckRecord, VerificationRecord } from '../verification/record.js';
import { describeChange } from './baseline-tables.js';
import { type Markup, markup } from './markup.js';
import { oneLine } from './plain-text.js';

interface TestCase {
  readonly suite: string;
  readonly name: string;
  readonly outcome: 'passed' | 'failure' | 'error' | 'skipped';
  readonly message: string;
}

export function junitXml({ checks }: VerificationRecord, baseline?: BaselineComparison): string {
  return casesXml([...checks.map(checkCase), ...(baseline ? baselineCases(baseline) : [])]);
}

/** The report of a run that an error stopped. */
export function junitXmlOfError(message: string): string {
  return casesXml([
    { suite: 'verify', name: 'runs to its end', outcome: 'error', message: oneLine(message) },
  ]);
}

function casesXml(cases: readonly TestCase[]): string {
  const suites = groups(cases, ({ suite }) => suite).map(
    ([suite, own]) =>
      markup`  <testsuite name="${oneLine(suite)}" ${counts(own)}>\n${own.map(caseXml)}  </testsuite>\n`,
  );
  return markup`<?xml version="1.0" encoding="UTF-8"?>\n<testsuites name="seatrial verify" ${counts(cases)}>\n${suites}</testsuites>\n`
    .source;
}

function checkCase(check: CheckRecord): TestCase {
  const { scheme, solution, quantity, value, atLeast, atMost, passed, waived } = check;
  const limits = [
    ...(atLeast === null ? [] : [`at least ${atLeast}`]),
    ...(atMost === null ? [] : [`at most ${atMost}`]),
  ];
  const expected = waived ? 'waived, since the scheme is not positive' : `expected ${limits.join(' and ')}`;
  return {
    suite: scheme || 'formulas',
    name: `${solution}, ${quantity}`,
    outcome: !passed ? 'failure' : waived ? 'skipped' : 'passed',
    message: `got ${value ?? NaN}; ${expected}`,
  };
}

function baselineCases({ changes, onlyBefore, onlyNow }: BaselineComparison): TestCase[] {
  const unpaired = (names: readonly Unpaired[], message: string): TestCase[] =>
    names.map(labelOf).map((name) => ({ suite: 'not compared', name, outcome: 'skipped', message }));
  return [
    ...changes.map((each): TestCase => ({
      suite: `${each.scheme || 'formulas'} against the baseline`,
      name: each.check,
      outcome: each.verdict === 'worse' ? 'failure' : 'passed',
      message: `${each.verdict}: ${describeChange(each)}`,
    })),
    ...unpaired(onlyBefore, 'only in the baseline'),
    ...unpaired(onlyNow, 'not in the baseline'),
  ];
}

function counts(cases: readonly TestCase[]): Markup {
  const count = (wanted: TestCase['outcome']): number =>
    cases.filter(({ outcome }) => outcome === wanted).length;
  return markup`tests="${cases.length}" failures="${count('failure')}" errors="${count('error')}" skipped="${count('skipped')}"`;
}

function caseXml({ suite, name, outcome, message }: TestCase): Markup {
  const body =
    outcome === 'passed'
      ? markup`<system-out>${message}</system-out>`
      : markup`<${outcome} message="${message}">${message}</${outcome}>`;
  return markup`    <testcase classname="${oneLine(suite)}" name="${oneLine(name)}">${body}</testcase>\n`;
}
