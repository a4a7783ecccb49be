import type { ValidatedSite } from '@modeshare/contracts';
import type { FitSeries } from '../calibrate/fit-plot.js';
import { siteName } from './error-map.js';

/** Counted sites as the points of a plot, by whether the fit saw them. */
export function siteSeries(sites: ValidatedSite[]): FitSeries[] {
  const pointsOf = (flowAt: (site: ValidatedSite) => number | undefined): FitSeries['points'] =>
    sites.flatMap((site) => {
      const modelled = flowAt(site);
      return modelled === undefined ? [] : [{ name: siteName(site), observed: site.observed, modelled }];
    });
  const usedTo = (wanted: ValidatedSite['use']): FitSeries['points'] =>
    pointsOf(({ use, modelled }) => (use === wanted ? modelled : undefined));
  return [
    { name: 'Check sites', look: 'check', points: usedTo('check') },
    { name: 'Fitted', look: 'fitted', points: usedTo('fit') },
    { name: 'Cross-validated', look: 'leftOut', points: pointsOf((site) => site.crossValidated?.modelled) },
  ];
}
