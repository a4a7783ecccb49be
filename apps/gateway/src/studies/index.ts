import { assertInput } from '@modeshare/diagnostics';
import { checkRequest, declarationOf, givenIn, STUDIES, type StudyKind } from '@modeshare/studies';
import type { Scope } from '../runs/call-step.js';
import { contextFor } from '../runs/context.js';
import { assign } from './assign.js';
import { backtest } from './backtest.js';
import { bikeShare } from './bike-share.js';
import { calibrate } from './calibrate.js';
import { fuel } from './fuel.js';
import { impact } from './impact.js';
import { inspect } from './inspect.js';
import { evaluate, plan } from './lanes/lanes.js';
import { priceIndex } from './price-index.js';
import { regress } from './regress.js';
import { rideHail } from './ride-hail.js';
import type { StudyResult } from './study.js';

const STEPS: Record<StudyKind, (scope: Scope) => Promise<StudyResult>> = {
  plan: (scope) => plan(contextFor(scope, STUDIES.plan)),
  evaluate: (scope) => evaluate(contextFor(scope, STUDIES.evaluate)),
  assign: (scope) => assign(contextFor(scope, STUDIES.assign)),
  calibrate: (scope) => calibrate(contextFor(scope, STUDIES.calibrate)),
  backtest: (scope) => backtest(contextFor(scope, STUDIES.backtest)),
  impact: (scope) => impact(contextFor(scope, STUDIES.impact)),
  regress: (scope) => regress(contextFor(scope, STUDIES.regress)),
  bikeshare: (scope) => bikeShare(contextFor(scope, STUDIES.bikeshare)),
  ridehail: (scope) => rideHail(contextFor(scope, STUDIES.ridehail)),
  fuel: (scope) => fuel(contextFor(scope, STUDIES.fuel)),
  index: (scope) => priceIndex(contextFor(scope, STUDIES.index)),
  inspect: (scope) => inspect(contextFor(scope, STUDIES.inspect)),
};

/** Checks the scope's study, calls its steps, and warns of each option that had no effect. */
export async function runStudy(scope: Scope): Promise<StudyResult> {
  const { study, notices } = scope;
  assertInput(study.kind, 'The study has no kind.');
  const declaration = declarationOf(study.kind.$case);
  checkRequest(study, declaration);
  const result = await STEPS[study.kind.$case](scope);
  notices.gather({
    step: 'options',
    id: '',
    notices: notices.options.warnings(declaration, givenIn(study, declaration)),
  });
  return result;
}
