import type { AssignFigures, AssignReport } from '@modeshare/contracts';
import { warningsPointer, type View } from '../page.js';
import { element } from '../parts/element.js';
import { figureList } from '../parts/figures.js';
import { fixed, percent, plural, scientific, significant, signed } from '../parts/numbers.js';
import { section } from '../parts/section.js';
import { table } from '../parts/table.js';
import { tripAccount } from '../parts/trip-account.js';
import { convergencePlot } from './convergence-plot.js';

export function assignView({ figures, links, gapByRound, mostCongested }: AssignReport, warnings: string[]): View {
  const { converged, rounds, relativeGap, objective, totalCost, trips } = figures;
  const outcome = converged ? 'reached equilibrium in' : 'had not reached equilibrium after';
  const opening = element(
    'div.answer.alone',
    element('h1', `Traffic on ${plural(links, 'link')} ${outcome} ${plural(rounds, 'round')}.`),
    element(
      'p.lead',
      converged
        ? 'To within the gap below, no driver could save by taking another route.'
        : 'Some drivers could still save by taking another route, so treat these flows as approximate.',
    ),
    figureList([
      { label: 'Trips assigned', value: amount(trips.assigned), detail: `of ${amount(trips.inFile)} in the file` },
      {
        label: 'Average cost of a trip',
        value: trips.assigned > 0 ? significant(totalCost / trips.assigned, 3) : '–',
        detail: `${amount(totalCost)} in all, in the network file’s unit`,
      },
      {
        label: 'Relative gap',
        value: scientific(relativeGap),
        detail: `Beckmann’s objective ${significant(objective, 12)}`,
      },
    ]),
    warningsPointer(warnings),
  );
  return {
    title: 'Traffic assignment',
    opening,
    findings: [convergenceSection(gapByRound), congestionSection(mostCongested), tripsSection(trips)],
    appendices: [],
  };
}

function amount(value: number): string {
  return value < 100 ? significant(value, 3) : fixed(value);
}

function convergenceSection(gapByRound: number[]): HTMLElement {
  return section(
    'convergence',
    'Convergence',
    element(
      'p',
      'The relative gap is how much more all trips cost than they would on their cheapest routes. It is 0 at equilibrium.',
    ),
    gapByRound.length > 0 && convergencePlot(gapByRound),
  );
}

function congestionSection(links: AssignReport['mostCongested']): HTMLElement {
  if (links.length === 0) return section('congestion', 'Most congested links', element('p', 'No link is congested.'));
  return section(
    'congestion',
    'Most congested links',
    element(
      'p',
      'The links on which congestion costs most in all, worst first. Flows and costs are in the files’ own units.',
    ),
    table(links, [
      { heading: 'Link', cell: ({ from, to }) => `${from} → ${to}` },
      { heading: 'Flow', numeric: true, cell: ({ flow }) => amount(flow) },
      { heading: 'Cost if empty', numeric: true, cell: ({ freeFlowCost }) => fixed(freeFlowCost, 2) },
      { heading: 'Cost', numeric: true, cell: ({ cost }) => fixed(cost, 2) },
      {
        heading: 'Rise',
        numeric: true,
        cell: ({ cost, freeFlowCost }) => (freeFlowCost >= 0.005 ? signed(percent(cost / freeFlowCost - 1)) : '–'),
      },
    ]),
  );
}

function tripsSection(trips: AssignFigures['trips']): HTMLElement {
  const leftOut = [
    { label: 'Left out: within one zone', trips: trips.withinZone },
    { label: 'Left out: no route between their zones', trips: trips.unserved },
    { label: 'Left out: a zone that is not in the network', trips: trips.unknownZone },
  ].filter((group) => group.trips > 0);
  return section(
    'trips',
    'Trips accounted for',
    tripAccount([{ label: 'Assigned', trips: trips.assigned }, ...leftOut], trips.inFile),
  );
}
