import type { AssignSummary } from '@modeshare/contracts';
import { count } from '@modeshare/diagnostics';
import { fixed } from './estimate-tables.js';

export function describeAssignment({
  converged,
  relativeGap,
  rounds,
  objective,
  totalCost,
  trips,
}: AssignSummary): string {
  const leftOut = [
    [trips.withinZone, 'start and end in the same zone'],
    [trips.unserved, 'have no route'],
    [trips.unknownZone, 'name an unknown zone'],
  ] as const;
  return [
    `${converged ? 'Converged' : 'Not converged'}: relative gap ${Number.isNaN(relativeGap) ? '-' : relativeGap.toExponential(1)} after round ${rounds}.`,
    `Objective ${fixed(objective, 6)}; total cost ${fixed(totalCost, 6)}.`,
    `${count(trips.assigned)} of ${count(trips.inFile)} trips were assigned.`,
    ...leftOut.filter(([amount]) => amount > 0).map(([amount, reason]) => `  ${count(amount)} ${reason}.`),
  ].join('\n');
}
