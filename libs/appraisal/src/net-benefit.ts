import { worthOfPerceived, type Objective, type Prices, type Simulator } from '@modeshare/bike-lanes';
import type { AppraisalMethod } from '@modeshare/figures';
import { impactsOf, ridesToday, walkingHoursGivenUp } from './impacts/impacts.js';
import { QUANTITIES, type Impacts } from './impacts/quantities.js';
import { workOut, type Scope } from './money/formula.js';
import { CALCULATIONS } from './money/methods.js';
import { scopeOf, type Values } from './money/values.js';
import { withWeights } from './money/years.js';

/** The worth of a change is found around a scheme that adds this share to the city's cycling. */
const USUAL_RISE = 0.1;
const STEP = 1e-3;

/** A plan's net present value, with the worths that guide a search for it. */
export function netBenefit(simulator: Simulator, prices: Prices, values: Values, method: AppraisalMethod): Objective {
  const { model, before } = simulator;
  const shared = withWeights(scopeOf(values));
  const valueOf = (impacts: Scope): number => workOut(CALCULATIONS[method].lines, impacts, shared)['netPresentValue'];
  const none = impactsOf(simulator, prices, [], before);

  const { km } = ridesToday(simulator);
  const { minutes } = before.riding.routes;
  // In a logit, the perceived minutes that all of a journey's cyclists save are in proportion to the new ones.
  const ofOneMore = Array.from(km, (own, j): Partial<Impacts> => {
    const others = model.journeys.trips[j] - before.cyclists[j];
    const hoursSaved = ((minutes[j] / 60 / worthOfPerceived(model.assumed)) * model.journeys.trips[j]) / others;
    return {
      ...{ newCyclists: 1, newKm: own, addedKm: own, cyclingHours: minutes[j] / 60 },
      walkingHours: walkingHoursGivenUp(simulator, j),
      hoursOfExisting: others > 0 ? hoursSaved : 0,
      trackKm: others > 0 ? hoursSaved * model.assumed.cyclingSpeedKph : 0,
      carKm: (own * before.drivers[j]) / others || 0,
    };
  });
  const usual: Scope = { ...none, users: before.totalCyclists };
  ofOneMore.forEach((more, j) => {
    for (const [name, amount] of Object.entries(more)) usual[name] += USUAL_RISE * before.cyclists[j] * amount;
  });
  const worthOf: Scope = Object.fromEntries(
    Object.keys(QUANTITIES).map((name) => [
      name,
      (valueOf({ ...usual, [name]: usual[name] + STEP }) - valueOf(usual)) / STEP,
    ]),
  );
  return {
    ofPlan: (scheme, outcome) => valueOf(impactsOf(simulator, prices, scheme, outcome)),
    ofCyclist: Float64Array.from(ofOneMore, (more) =>
      Object.entries(more).reduce((all, [name, amount]) => all + worthOf[name] * amount, 0),
    ),
    ofVehicleMinute: worthOf['vehicleHours'] / 60,
    ofCost: { published: worthOf['publishedCost'], own: worthOf['ownCost'] },
  };
}
