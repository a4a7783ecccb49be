import type { Summary } from '@modeshare/contracts';
import { aligned } from '../terminal.js';
import { describeAssignment } from './assign.js';
import { describeBacktest } from './backtest.js';
import { describeBikeShare } from './bike-share.js';
import { describeCalibration } from './calibrate.js';
import { figure } from './estimate-tables.js';
import { describeFuel } from './fuel.js';
import { describeImpact } from './impact.js';
import { describeInspection } from './inspect.js';
import { describeLanes } from './lanes.js';
import { describeIndexes } from './price-index.js';
import { describeRegression } from './regress.js';
import { describeRideHail } from './ride-hail.js';

/** A run's summary.json in words. */
export function describe(json: string): string {
  // Arithmetic would take an undefined figure's null for 0.
  const summary = JSON.parse(json, (_, value) => value ?? NaN);
  const words = {
    plan: describeLanes,
    evaluate: describeLanes,
    assign: describeAssignment,
    calibrate: describeCalibration,
    backtest: describeBacktest,
    impact: describeImpact,
    regress: describeRegression,
    bikeshare: describeBikeShare,
    ridehail: describeRideHail,
    fuel: describeFuel,
    index: describeIndexes,
    inspect: describeInspection,
  }[String(summary.study)];
  return [words?.(summary), scenarioLines(summary)].filter(Boolean).join('\n\n');
}

function scenarioLines({ scenarios }: Summary): string {
  if (scenarios.length === 0) return '';
  const keys = [...new Set(scenarios.flatMap(({ headline }) => Object.keys(headline)))];
  const rows = scenarios.map(({ name, headline }) => [
    name,
    ...keys.map((key) => (Number.isFinite(headline[key]) ? figure(headline[key]) : '')),
  ]);
  const warnings = scenarios.flatMap(({ name, warnings }) =>
    warnings.map((warning) => `Warning, in ${name}: ${warning}`),
  );
  return [
    aligned([['Scenario', ...keys.map((key) => key.replace(/^coefficients\./, ''))], ...rows], 1),
    ...warnings,
  ].join('\n');
}
