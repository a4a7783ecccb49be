import type { Fit } from './fit.js';
import { demandByPeriod, demandByWindow } from './flows/demand.js';
import { drawsOf } from './flows/draws.js';
import { Flows } from './flows/flows.js';
import { byStation } from './history/totals.js';
import { usageOf, withHidden, type Usage } from './history/usage.js';
import type { Settings, System } from './settings.js';
import { footwaysOf } from './space/footways.js';
import { geographyOf, rentingStations, type Geography } from './space/geography.js';
import { overlapsOf } from './space/overlap.js';
import { walkingTerms } from './space/walking.js';

/** What a history and a city show, before any model of choice. */
export interface Survey extends Pick<Fit, 'city' | 'demand' | 'draws' | 'uplift'> {
  usage: Usage;
  geography: Geography;
  /** Worked out when they are first asked for. */
  flows(): Flows;
}

export function surveyOf(system: System, settings: Settings): Survey {
  const usage = usageOf(system, settings);
  const { windows, totals, stockOutBikes } = usage;
  const { stations } = system.history;
  const idle = byStation(totals.rentingHours, windows).flatMap((hours, s) => (hours === 0 ? s : []));
  const sites = rentingStations({ stations, idle }).map((s) => stations[s].place);
  const footways = system.streets && footwaysOf(system.streets, sites, settings.maxWalkM);
  const city = { stations, idle, places: system.places, residents: system.residents, footways };
  const geography = geographyOf(city, settings);
  const overlaps = overlapsOf(geography, walkingTerms(settings));
  const hides = !system.trips && settings.hiddenTrips === 1;
  const flowsOf = (): Flows => new Flows(usage, system.history, overlaps, { stockOutBikes, hides });
  if (settings.method === 'paper') return { usage, city, geography, flows: flowsOf, demand: demandByWindow(usage) };

  const flows = flowsOf();
  const demand = demandByPeriod(flows);
  return { usage: withHidden(usage, demand.hidden), city, geography, flows: () => flows, demand, ...drawsOf(flows) };
}
