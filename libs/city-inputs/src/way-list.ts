import type { DrivingSide, Way } from '@modeshare/city';
import { plural } from '@modeshare/diagnostics';
import { quote, Tally, type Findings } from '@modeshare/files';
import {
  facilitiesOf,
  ferryOf,
  hasKnownOneway,
  lanesOf,
  MeasureReader,
  parkingOf,
  rideOf,
  useOf,
  USUAL_FERRY,
  type Tags,
} from '@modeshare/formats';
import type { LonLat } from '@modeshare/network';

export type Piece = Pick<Way, 'line' | 'nodeIds'>;

/** Gathers the ways of any format, and counts what it leaves out. */
export class WayList {
  readonly ways: Way[] = [];
  readonly ferries: Way[] = [];
  readonly leftOut = new Tally();
  private readonly measures = new MeasureReader();
  private readonly idUses = new Map<string, number>();
  private readonly oddOneways = new Tally();
  private untimedFerries = 0;

  constructor(readonly drivingSide: DrivingSide) {}

  /** `draw` is called only for a way that is of use, and gives it in one piece or several. */
  add(id: string, tags: Tags, draw: (twoWay: boolean) => Piece[] | string): void {
    const use = useOf(tags);
    if (typeof use === 'string') return this.leftOut.add(use);
    const pieces = draw([use.driving, use.cycling].every((way) => way === 'both' || way === 'none'));
    if (typeof pieces === 'string') return this.leftOut.add(pieces);
    if (pieces.length === 0) return this.leftOut.add('fewer than two points');
    if (!hasKnownOneway(tags)) this.oddOneways.add(quote(tags.get('oneway')));
    const ref = tags.get('ref')?.trim();
    const name = (tags.get('name') || ref || '').trim();
    const measures = this.measures.read(tags);
    const lanes = lanesOf(tags, { driving: use.driving, lanes: measures.lanes }, this.drivingSide);
    const parking = use.driving !== 'none' && parkingOf(tags);
    const forCyclists = { ...facilitiesOf(tags, use, this.drivingSide), ...rideOf(tags) };
    for (const piece of pieces) {
      const nth = (this.idUses.get(id) ?? 0) + 1;
      this.idUses.set(id, nth);
      this.ways.push({
        id: nth > 1 ? `${id}#${nth}` : id,
        name,
        ...(ref && ref !== name && { ref }),
        ...use,
        ...forCyclists,
        ...measures,
        ...lanes,
        ...parking,
        ...piece,
      });
    }
  }

  /** `line` is absent where the file does not have it whole. */
  addFerry(id: string, tags: Tags, line: LonLat[] | undefined): void {
    const ferry = line && line.length > 1 ? ferryOf(id, tags, line) : 'ferry that is cut short';
    if (typeof ferry === 'string') return this.leftOut.add(ferry);
    this.ferries.push(ferry.way);
    if (!ferry.isTimed) this.untimedFerries++;
  }

  finish(findings: Findings): { ways: Way[]; ferries: Way[]; drivingSide: DrivingSide } {
    const { ways, ferries, drivingSide, leftOut, oddOneways, untimedFerries } = this;
    const reasons = leftOut.list(20);
    if (ways.length === 0) {
      findings.throwFaults();
      const found = reasons && ` It has only: ${reasons}.`;
      throw findings.refusal(`it has no line that can be driven or cycled.${found}\nGive a map of the streets.`);
    }
    if (reasons) {
      findings.note('ways-left-out', `left out ${plural(leftOut.total, 'way')} of no use to either mode: ${reasons}.`);
    }
    if (oddOneways.total > 0) {
      const problem = `on ${plural(oddOneways.total, 'way')}, oneway is not yes, no or -1, and is ignored`;
      findings.warn('oneway-unreadable', `${problem}: ${oddOneways.list(3)}.`);
    }
    this.measures.report(findings);
    if (ferries.length > 0) {
      const usual = `${USUAL_FERRY.speedKph} km/h, or a sailing every ${USUAL_FERRY.intervalMinutes} minutes`;
      const assumed =
        untimedFerries > 0 ? ` For ${untimedFerries} with no readable duration or interval, it assumed ${usual}.` : '';
      findings.note('ferries', `read ${plural(ferries.length, 'ferry', 'ferries')} for bicycles.${assumed}`);
    }
    return { ways, ferries, drivingSide };
  }
}
