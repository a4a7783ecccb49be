import { applyScheme, includesArc, type Ends } from '@modeshare/city';
import { perceive, RouteFinder, type Perceived } from '@modeshare/cycling';
import { streetOf } from '@modeshare/network';
import type { Sections } from '../design/sections.js';
import type { Model } from '../model/model.js';
import { simulatorOf } from '../model/simulator.js';

/** A street that needs a contraflow seems this much longer, so that a route takes it only for a real gain. */
const CONTRAFLOW_FACTOR = 1.25;

/** The best routes in a city where every section has been built. */
export interface BestRoutes {
  /** By journey; empty where it has none. */
  arcs: Int32Array[];
  /** By arc: the perceived minutes that its works save, as a mean of its two directions. */
  saved: Float64Array;
}

export function bestRoutes(model: Model, sections: Sections, ends: Ends): BestRoutes {
  const { cyclists } = simulatorOf(model);
  const { streets } = model;
  const works = sections.works.flat().filter(({ treatment }) => treatment !== 'crossing');
  const today = perceive(cyclists.today.costs, cyclists.tastes);
  const built = perceive(cyclists.costsOn(applyScheme(model, works), model.today.linkFlow), cyclists.tastes);
  const savedOn = (arc: number): number => (today.ofArc[arc] < Infinity ? today.ofArc[arc] - built.ofArc[arc] : NaN);
  const saved = built.ofArc.map(
    (_, arc) => (savedOn(arc) + savedOn(arc ^ 1)) / 2 || savedOn(arc) || savedOn(arc ^ 1) || 0,
  );

  // A route serves both directions, so each arc has the mean cost of the two.
  const ofArc = built.ofArc.map((cost, arc) => {
    if (!sections.on(streetOf(arc))) return Infinity;
    if (built.ofArc[arc ^ 1] === Infinity) return cost;
    const isOneWay = ![arc, arc ^ 1].every((own) => includesArc(streets[streetOf(arc)].cycling, own));
    return ((cost + built.ofArc[arc ^ 1]) / 2) * (isOneWay ? CONTRAFLOW_FACTOR : 1);
  });
  // A journey may start on a street that no route can take. It uses such streets as little as it can.
  const costs: Perceived = {
    ...built,
    ofArc: ofArc.map((cost, arc) => (cost < Infinity ? cost : 10 * built.ofArc[arc])),
  };
  const arcs: Int32Array[] = [];
  new RouteFinder(model, ends).find(costs, (j, own) => (arcs[j] = own.slice()));
  return { arcs, saved };
}
