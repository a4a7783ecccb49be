import { attempt, InputError, warning, type Notice } from '@modeshare/diagnostics';
import { WEAK_INSTRUMENT_F, type Estimates } from '@modeshare/econometrics';
import { pickUpsOf } from '../panel/days.js';
import type { Markets } from '../panel/markets.js';
import { TAXI } from '../records.js';
import { countModel } from './counts.js';
import { ENDOGENOUS } from './design.js';
import { LogOdds } from './log-odds.js';
import { pooledTerms } from './terms.js';

/** In standard errors of the difference, taken as if the two estimates were independent. */
const APART = 2.5;

/**
 * Whether taxis belong in the apps' nest, after Hausman and McFadden (1984): if they do, the apps alone give the same
 * coefficients as they do against taxis. Allocated trips do not show how riders choose among a company's services.
 */
export function doubtsAboutTaxis(markets: Markets, leastTrips: number, againstTaxis: Estimates): Notice[] {
  const { definition, competitors, allocation } = markets;
  if (definition.services[competitors.reference] !== TAXI || competitors.others.length < 2 || allocation) return [];
  const pickUps = pickUpsOf(markets);
  const [reference, ...others] = competitors.others.toSorted(
    (a, b) => pickUps[definition.companyOf[b]] - pickUps[definition.companyOf[a]],
  );
  const apps = { ...markets, competitors: { ...competitors, reference, others, referenceHasWaits: true } };
  const fit = attempt(() => countModel(new LogOdds(apps, leastTrips))(pooledTerms(definition)));
  if (fit instanceof InputError) return [];
  const apart = ENDOGENOUS.flatMap((name) => {
    const [among, against] = [fit.twoStage.coefficients[name], againstTaxis.coefficients[name]];
    const isApart = among.estimate - against.estimate > APART * Math.hypot(among.stdError, against.stdError);
    return isApart && fit.firstStageF[name] >= WEAK_INSTRUMENT_F
      ? [
          `the ${name} coefficient is ${among.estimate.toPrecision(2)} among them, and ${against.estimate.toPrecision(2)} against taxis`,
        ]
      : [];
  });
  const message = `The apps are closer substitutes for each other than for taxis: ${apart.join('; ')}. The model has them all in one nest, so it overstates how many would change to a taxi, and understates the log-sum. For the apps' own market, leave the taxis' files out.`;
  return apart.length > 0 ? [warning('taxis-apart', message)] : [];
}
