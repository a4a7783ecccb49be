import type { CycleValidation, ValidationFigures } from '@modeshare/contracts';
import { count, percent } from '@modeshare/diagnostics';
import { aligned } from '../terminal.js';
import { fixed } from './estimate-tables.js';

export function describeValidation({
  traffic,
  prior,
  fitted,
  crossValidated,
  checked,
  fittedTimes,
  heldOutTimes,
  cycling,
}: ValidationFigures): string {
  const sites = Object.entries({
    'Before fitting': prior,
    Fitted: fitted,
    'Each left out of the fit': crossValidated,
    'Check sites': checked,
  }).flatMap(([name, fit]) =>
    fit ? [[name, count(fit.sites), percent(fit.passing), percent(fit.gehUnder5), fixed(fit.medianGeh, 1)]] : [],
  );
  const routes = Object.entries({ Fitted: fittedTimes, 'Held out': heldOutTimes }).flatMap(([name, fit]) =>
    fit ? [[name, count(fit.routes), percent(fit.passing)]] : [],
  );
  return [
    traffic === 'assumed' && 'Traffic is assumed, not counted, so delays are only a guide. Fit it with --counts.',
    sites.length > 0 && aligned([['Against counts', 'Sites', 'Pass', 'GEH under 5', 'Median GEH'], ...sites], 1),
    routes.length > 0 && aligned([['Against times', 'Routes', 'Pass'], ...routes], 1),
    cycling && describeCycleCounts(cycling),
  ]
    .filter(Boolean)
    .join('\n\n');
}

function describeCycleCounts({ fitted, crossValidated, paper, checked }: CycleValidation): string {
  const rows = Object.entries({
    Fitted: fitted,
    'Each left out of the fit': crossValidated,
    "The same, in the paper's model": paper,
    'Check sites': checked,
  }).flatMap(([name, fit]) =>
    fit ? [[name, count(fit.sites), fixed(fit.rankCorrelation ?? NaN, 2), fixed(fit.medianFactor, 2)]] : [],
  );
  return aligned([['Against cycle counts', 'Sites', 'Rank correlation', 'Median factor'], ...rows], 1);
}
