// The Propensity to Cycle Tool's models: of commuting (Lovelace et al. 2017) and of trips to school (Goodman et al. 2019).
// Each takes a route's length, and its mean gradient in per cent, which is NaN where it is not known.
import { logistic } from '@modeshare/numerics';

export type Scenario = 'governmentTarget' | 'goDutch' | 'ebike';

/** The gradients that the models are centred on, and the longest trips that they were fitted to. */
const USUAL_GRADIENT = { work: 0.97, school: 0.63 };
const LONGEST_KM = { work: 30, primary: 5, secondary: 10 };

const hilliness = (gradient: number, usual: number): number => (Number.isNaN(gradient) ? 0 : gradient - usual);

/** The share of commuters who cycle. Under the government's target they are added to those who do today. */
export function propensityToCycle(scenario: Scenario, km: number, gradient: number): number {
  if (km > LONGEST_KM.work) return 0;
  const [root, hill] = [Math.sqrt(km), hilliness(gradient, USUAL_GRADIENT.work)];
  const english =
    -3.959 - 0.5963 * km + 1.866 * root + 0.00805 * km ** 2 + hill * (-0.271 + 0.009394 * km - 0.05135 * root);
  if (scenario === 'governmentTarget') return logistic(english);
  const dutch = english + 2.523 - 0.07626 * km;
  return logistic(scenario === 'goDutch' ? dutch : dutch + ebikeUtility(km, gradient));
}

/** What having an e-bike adds to the utility of cycling. */
export function ebikeUtility(km: number, gradient: number): number {
  const counted = Math.min(km, LONGEST_KM.work);
  return 0.0571 * counted - 0.0001087 * counted ** 2 + 0.1812 * hilliness(gradient, USUAL_GRADIENT.work);
}

/** The share of pupils who cycle in England today. */
export function schoolShare(stage: 'primary' | 'secondary', km: number, gradient: number): number {
  if (km > LONGEST_KM[stage]) return 0;
  const hill = hilliness(gradient, USUAL_GRADIENT.school);
  return logistic(
    stage === 'primary'
      ? -4.813 + 0.9743 * km - 0.2401 * km ** 2 - 0.4245 * hill
      : -7.178 - 1.87 * km + 5.961 * Math.sqrt(km) - 0.529 * hill,
  );
}
