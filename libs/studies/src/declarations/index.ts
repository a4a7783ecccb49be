import type { Study } from '@modeshare/contracts';
import type { StudyDeclaration } from '../declaration.js';
import { assign } from './assign.js';
import { backtest } from './backtest.js';
import { bikeshare } from './bike-share.js';
import { calibrate } from './city.js';
import { evaluate } from './evaluate.js';
import { fuel } from './fuel.js';
import { impact } from './impact.js';
import { inspect } from './inspect.js';
import { plan } from './plan.js';
import { index } from './price-index.js';
import { regress } from './regress.js';
import { ridehail } from './ride-hail.js';

export type StudyKind = NonNullable<Study['kind']>['$case'];

export const STUDIES = {
  plan,
  evaluate,
  assign,
  calibrate,
  backtest,
  impact,
  regress,
  bikeshare,
  ridehail,
  fuel,
  index,
  inspect,
} satisfies Record<StudyKind, object>;

export const declarationOf = (kind: StudyKind): StudyDeclaration => STUDIES[kind];

export const isStudyKind = (name: string): name is StudyKind => Object.hasOwn(STUDIES, name);

export const STUDY_KINDS = Object.keys(STUDIES).filter(isStudyKind);
