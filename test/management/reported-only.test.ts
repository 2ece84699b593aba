import fc from 'fast-check';
import { expect, test } from 'vitest';
import { between, expectRelative } from '../support/helpers.js';
import { loop, NOISY, replicateOf, SWORDFISH, TWO_FLEETS } from './support.js';

const PROCEDURES = [
  { estimator: 'model', rule: 'hockey-stick', limits: { maxDecrease: 0.3 } },
  { estimator: 'model', rule: 'constant-f' },
  { rule: 'two-over-three' },
  { rule: 'index-slope' },
  { rule: { type: 'index-target', targetYears: [1980, 1990] } },
  { rule: { type: 'constant-catch', multiplier: 0.5 } },
];
const estimators = { model: { type: 'pella-tomlinson', preset: 'implied-high' } };
const cycles = fc.record({ dataLag: fc.integer({ min: 1, max: 4 }), managementLag: fc.nat(2) });

test('stocks of any size that give the same reports get the same advice', () => {
  fc.assert(
    fc.property(fc.constantFrom(...PROCEDURES), cycles, between(0.1, 0.8), (procedure, cycle, hidden) => {
      const [honest, hiding] = [1, 1 - hidden].map(
        (reported) =>
          loop(
            { ...NOISY, recruitment: { sd: 0.4, r0: 1e6 / reported } },
            procedure,
            { years: 6, ...cycle, implementation: { bias: 1 / reported - 1 } },
            {
              estimators,
              observation: {
                catch: { cv: 0.05, underReporting: 1 - reported },
                indices: { longline: { cv: 0.1, catchability: reported } },
              },
            },
          ).decisions,
      );
      expect(honest.some(({ fallback }) => !fallback)).toBe(true);
      honest.forEach(({ advice, previousAdvice }, at) => {
        expectRelative(hiding[at].advice, advice, 1e-5);
        expectRelative(hiding[at].previousAdvice, previousAdvice, 1e-5);
      });
    }),
    { numRuns: 25 },
  );
});

test('nothing that befalls the stock after the last data seen changes the advice', () => {
  const settings = ['naturalMortality', 'recruitment.r0', 'fleets.longline.catchability'];
  fc.assert(
    fc.property(
      fc.constantFrom(...PROCEDURES),
      cycles,
      fc.constantFrom(...settings),
      between(1.2, 2),
      fc.integer({ min: 2001, max: 2003 }),
      (procedure, cycle, setting, factor, from) => {
        const [plain, changed] = [{}, { unseen: { setting, factor, from } }].map((changes) =>
          loop(
            { ...NOISY, changes },
            procedure,
            { years: 9, ...cycle },
            { estimators, observation: { indices: { longline: { cv: 0.1 } } } },
          )
            .decisions.filter(({ year }) => year - cycle.dataLag < from)
            .map(({ advice }) => advice),
        );
        expect(changed).toEqual(plain);
      },
    ),
    { numRuns: 25 },
  );
});

test.each(['t', 'kg', 'numbers'])('the last catch is known as it was reported in %s', (unit) => {
  const observation = { catch: { unit, underReporting: 0.25 } };
  const { years, past } = loop(SWORDFISH, { rule: 'constant-catch' }, { years: 1 }, { observation });
  expectRelative(years[0].tac, 0.75 * past.at(-1).catch, 1e-12);
});

test('a fleet whose last catch is missing counts with the one before', () => {
  const { closedLoop, history } = replicateOf({
    operatingModel: TWO_FLEETS,
    observation: { catch: { cv: 0.2, fleets: { small: { missingYears: [1999, 2000] } } } },
    management: { years: 1, procedures: { only: { rule: 'constant-catch' } } },
  });
  const reported = (fleet, year) =>
    history.data.catch.find((row) => row.fleet === fleet && row.year === year).catch;
  expectRelative(
    closedLoop.projections[0].years[0].tac,
    reported('small', 1998) + reported('large', 2000),
    1e-12,
  );
});
