import { z } from 'zod';
import type { Outlook } from '../estimators/assessment.js';
import type { Estimator } from '../estimators/estimator.js';
import { nonNegative } from '../settings/schemas.js';
import { commonExports, declared, settingsSchema, userFunction } from './declaration.js';
import {
  assessmentOf,
  checkUnits,
  estimatorFields,
  outlookFields,
  reportSchema,
  tablesOf,
} from './fit-report.js';
import { expecting, userCall } from './user-call.js';

const exportsSchema = z.strictObject({
  fit: userFunction,
  ...estimatorFields,
  ...commonExports('retrospective'),
});

const outlookSchema = z.object({ ...outlookFields, catchAt: userFunction });

export function estimatorFromModule(path: string, exported: unknown): Estimator {
  const written = typeof exported === 'function' ? { fit: exported } : exported;
  const own = declared(exportsSchema, written, path, 'an estimator, { fit(data, settings) }');
  return {
    type: path,
    description: 'An estimator from a module.',
    settings: settingsSchema(path, own),
    needs: () => own.needs,
    informs: () => own.forecast && 'forecast',
    check(_, outline) {
      checkUnits(own, outline);
    },
    fit(allData, settings, { standardErrors }) {
      const data = tablesOf(allData, own.needs);
      const report = userCall(
        `${path}: fit`,
        reportSchema,
        () => own.fit(structuredClone(data), structuredClone(settings), { standardErrors }),
        settings,
      );
      return assessmentOf(report, data, own.forecast, (catches) => outlookOf(path, report.forecast, catches));
    },
  };
}

function outlookOf(path: string, reported: unknown, catches: readonly number[]): Outlook {
  const forecast = expecting(userFunction, reported, `${path}: fit returned a bad value: forecast`);
  const outlook = userCall(`${path}: forecast`, outlookSchema, () => forecast([...catches]));
  return { ...outlook, catchAt: (f) => userCall(`${path}: catchAt`, nonNegative, () => outlook.catchAt(f)) };
}
