import {
  fitOf,
  hasCycleFacility,
  middleOf,
  type Edit,
  type Scheme,
  type Street,
  type StreetMap,
} from '@modeshare/city';
import type { MappedRoute, SectionRow } from '@modeshare/figures';
import { headOf, streetOf, type LonLat } from '@modeshare/network';
import { groupByKey, sum } from '@modeshare/numerics';
import { separationOn } from '../design/treatments.js';
import type { Model } from '../model/model.js';

type Row = MappedRoute['sections'][number];

/** What is known of each edit of a plan, as one of its routes sees it. */
export interface Ledger {
  /** The city once the plan is built. */
  after: StreetMap;
  /** The number of an earlier route that has it too. */
  sharedWith(edit: Edit): number | undefined;
  costOf(edit: Edit): number;
}

/** Of several edits of a street, the one that names its section. */
const RANKS: Edit['treatment'][] = ['track', 'lane', 'speed-limit', 'contraflow'];
const ALIKE = ['name', 'treatment', 'sharedWith', 'widthSource'] as const;
const SEPARATIONS = ['light', 'kerb', 'verge'] as const;

export function lineOf(streets: readonly Street[], arc: number): LonLat[] {
  return arc & 1 ? streets[streetOf(arc)].line.toReversed() : streets[streetOf(arc)].line;
}

/** A route's sections in order along it; and then its `works` that lie beside it, such as the far side of a roundabout. */
export function sectionRows(model: Model, arcs: Int32Array, works: Scheme, ledger: Ledger): Row[] {
  const { streets, junctions } = model;
  const isPoint = ({ treatment }: Edit): boolean => treatment === 'crossing' || treatment === 'filter';
  const editsOn = groupByKey(
    works.filter((edit) => !isPoint(edit)),
    ({ street }) => street,
  );
  // A crossing of two carriageways has an edit for each.
  const points = new Set(
    groupByKey(works.filter(isPoint), (edit) =>
      edit.treatment === 'crossing' ? -1 - edit.junctions[0] : edit.street,
    ).values(),
  );
  const priced = (edits: Edit[]): Pick<SectionRow, 'cost' | 'sharedWith'> => {
    const own = edits.filter((edit) => ledger.sharedWith(edit) === undefined);
    return {
      cost: sum(own.map(ledger.costOf)),
      sharedWith: own.length < edits.length ? ledger.sharedWith(edits[0]) : undefined,
    };
  };
  const pointRow = (edits: Edit[]): Row => {
    const [edit] = edits;
    points.delete(edits);
    const place = edit.treatment === 'crossing' ? junctions[edit.junctions[0]].place : middleOf(streets[edit.street]);
    return {
      name: streets[edit.street].name,
      treatment: edit.treatment,
      lengthKm: 0,
      ...priced(edits),
      line: [...place],
    };
  };
  const done = new Set<number>();
  const streetRow = (arc: number): Row => {
    const s = streets[streetOf(arc)].partOf ?? streetOf(arc);
    const edits = (editsOn.get(s) ?? []).toSorted((a, b) => RANKS.indexOf(a.treatment) - RANKS.indexOf(b.treatment));
    const edit = edits.at(0);
    const fit =
      (edit?.treatment === 'track' || edit?.treatment === 'lane') &&
      fitOf(streets[s], ledger.after.streets[s], edit, model.assumed);
    // The parts of one street count its works once.
    const isCounted = done.has(s) || !done.add(s) || priced(edits).sharedWith !== undefined;
    return {
      name: streets[s].name,
      treatment: edit?.treatment ?? (hasCycleFacility(ledger.after.streets[s]) ? 'existing' : 'quiet-street'),
      ...(edit?.treatment === 'track' && { separation: separationOn(model, s) }),
      ...(edits.some(({ treatment }) => treatment === 'contraflow') && { hasContraflow: true }),
      lengthKm: streets[streetOf(arc)].lengthM / 1000,
      ...priced(edits),
      ...fit,
      ...(isCounted && { cost: 0, ...(fit && { parkingSpacesLost: 0 }) }),
      line: lineOf(streets, arc).flat(),
    };
  };

  const rows = Array.from(arcs).flatMap((arc) => {
    const isHere = ([edit]: Edit[]): boolean =>
      edit.treatment === 'crossing' ? edit.junctions.includes(headOf(streets, arc)) : edit.street === streetOf(arc);
    return [streetRow(arc), ...[...points].filter(isHere).map(pointRow)];
  });
  const beside = [...editsOn.keys()].filter((s) => !done.has(s)).map((s) => streetRow(2 * s));
  return merged([...rows, ...beside, ...[...points].map(pointRow)]);
}

function merged(rows: Row[]): Row[] {
  const result: Row[] = [];
  for (const row of rows) {
    const last = result.at(-1);
    const carriesOn = last && last.lengthKm > 0 && String(last.line.slice(-2)) === String(row.line.slice(0, 2));
    if (!carriesOn || ALIKE.some((key) => last[key] !== row[key])) {
      result.push(row);
      continue;
    }
    last.lengthKm += row.lengthKm;
    last.cost += row.cost;
    last.line.push(...row.line.slice(2));
    last.hasContraflow ??= row.hasContraflow;
    if (row.widthLeftM === undefined) continue;
    last.separation = SEPARATIONS.findLast((one) => one === last.separation || one === row.separation);
    last.roomFrom = [...new Set([last, row].flatMap(({ roomFrom = [] }) => roomFrom))];
    last.widthLeftM = Math.min(last.widthLeftM ?? Infinity, row.widthLeftM);
    last.wideningM = Math.max(last.wideningM ?? 0, row.wideningM ?? 0);
    last.parkingSpacesLost = (last.parkingSpacesLost ?? 0) + (row.parkingSpacesLost ?? 0);
  }
  return result;
}
