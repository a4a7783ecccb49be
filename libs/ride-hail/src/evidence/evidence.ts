import type { Need, RideEvidence } from '@modeshare/figures';
import type { WeightedRecords } from '../panel/panel.js';
import { TAXI, type FileSummary } from '../records.js';
import type { PanelLayout } from '../market/market-definition.js';
import { Coverage } from './coverage.js';
import { PickUps } from './pick-ups.js';
import { SurgeHistory } from './surge.js';

export interface Evidence extends RideEvidence {
  /** Empty without both taxis and apps. */
  appShareByZone: number[];
  missing: Need[];
}

/** What the data show without a model (Lam and Liu 2017, §3.2), gathered a week at a time. */
export class EvidenceGatherer {
  private readonly coverage: Coverage;
  private readonly surges: SurgeHistory[];

  constructor(
    accounts: FileSummary[],
    private readonly layout: PanelLayout,
  ) {
    this.coverage = new Coverage(accounts, layout);
    const quotes = accounts.filter(({ kind }) => kind === 'quotes');
    const places = [...new Set([...layout.zoneIds, '', ...quotes.flatMap(({ zones }) => zones)])];
    const surging = quotes
      .flatMap(({ services }) => services)
      .filter(({ name, measures }) => name !== TAXI && measures.surge.known > 0);
    this.surges = [...new Set(surging.map(({ name }) => name))].sort().map((name) => new SurgeHistory(name, places));
  }

  addWeek(week: number, { trips, quotes }: { trips: WeightedRecords[]; quotes: WeightedRecords[] }): void {
    const pickUps = trips.length > 0 ? new PickUps(trips, this.layout) : undefined;
    if (pickUps) this.coverage.addWeek(week, pickUps);
    if (quotes.length > 0)
      for (const history of this.surges)
        history.addWeek(
          quotes.map(({ records }) => records),
          pickUps,
        );
  }

  finish(): Evidence {
    const surges = this.surges.map((history) => history.figures());
    const evidence = {
      ...this.coverage.figures(),
      predictability: surges.flatMap(({ predictability }) => predictability),
      waitAfterSurge: surges.flatMap(({ waitAfterSurge }) => waitAfterSurge),
      tripsAfterSurge: surges.flatMap(({ tripsAfterSurge }) => tripsAfterSurge),
    };
    const needs: [found: unknown[], output: string, needs: string][] = [
      [
        evidence.appShareByZone,
        "The apps' share against taxis",
        'whole files, or samples with their rates, of both on the same days, with zones',
      ],
      [evidence.predictability, 'How predictable surge is', '--quotes with a multiplier that varies'],
      [evidence.waitAfterSurge, 'Waits after a surge', '--quotes with multipliers and waits, at even steps'],
      [
        evidence.tripsAfterSurge,
        'Pick-ups after a surge',
        '--quotes with multipliers and zones (or --pickup-zone FILE=ZONE), and trips of the same days',
      ],
    ];
    return {
      ...evidence,
      missing: needs.flatMap(([found, output, needs]) => (found.length > 0 ? [] : [{ output, needs }])),
    };
  }
}
