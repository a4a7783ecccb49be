import type { BusinessCase, BySeverity } from '@modeshare/contracts';
import { count, percent, plural } from '@modeshare/diagnostics';
import { fixed } from './estimate-tables.js';
import { money } from './plan-routes.js';

const inAll = ({ fatal, serious, slight }: BySeverity): number => fatal + serious + slight;

export function describeBusinessCase({ appraisal, future, collisions }: BusinessCase): string[] {
  const lines: string[] = [];
  if (appraisal?.bcr !== undefined && appraisal.bcrRange) {
    const { bcr, bcrRange, presentBenefits, presentCosts, currency, periodYears, priceYear, method } = appraisal;
    lines.push(
      `The benefit-cost ratio${method === 'toolkit' ? ' by the toolkit' : ''} is ${fixed(bcr, 1)}, and may be from ${fixed(bcrRange.lower, 1)} to ${fixed(bcrRange.upper, 1)}. ` +
        `Over ${plural(periodYears, 'year')}, benefits are ${money(presentBenefits)} and costs ${money(presentCosts)}, in ${currency} of ${priceYear}.`,
    );
  }
  if (future) {
    const { growth, ebikeShare, cyclistsBefore, cyclistsAfter, worstDelay } = future;
    lines.push(
      `With ${percent(growth)} more travel and e-bikes for ${percent(ebikeShare)}, ${count(Math.round(cyclistsAfter))} would cycle instead of ` +
        `${count(Math.round(cyclistsBefore))}, and the worst delay would be ${percent(worstDelay)}.`,
    );
  }
  if (collisions) {
    const { along, inFile } = collisions;
    lines.push(
      `Of ${plural(inAll(inFile.collisions), 'reported collision')}, ${count(inAll(along.collisions))} lie along the scheme, with ${plural(along.casualties, 'casualty', 'casualties')}.`,
    );
  }
  return lines.length > 0 ? ['', ...lines] : [];
}
