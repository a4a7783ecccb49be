import type { DatedLane } from '@modeshare/backtest';
import { quote, type Findings, type InputFile, type Reading, type ReadOptions } from '@modeshare/files';
import { readSource, type Source } from '@modeshare/formats';
import { readColumns, textRole, type Roles } from '@modeshare/tables';
import { EXISTING_LANE_ROLES, lanesOfRows } from './existing-lanes.js';
import { isOffRoad } from './lane-kinds.js';
import { layerOfLines } from './lines.js';
import { yearIn } from './years.js';

const WHEN = '(year|yr|date|dt)';
const named = (event: string): RegExp => new RegExp(`^(${WHEN}(of)?)?(${event})${WHEN}?$`);

export const LANE_YEAR_ROLES: Roles<'lane-opened' | 'lane-upgraded'> = {
  'lane-opened': textRole(
    'opened',
    named('open(ed|ing)?|inst(all(ed|ation)?)?|buil[dt]|construct(ed|ion)|complet(ed|ion)|implemented'),
    /^(startdate|year|yr|ano|annee|jahr|baujahr)$/,
  ),
  'lane-upgraded': textRole('upgraded', named('upgraded?')),
};

async function datedLanesOf(source: Source, options: ReadOptions, findings: Findings): Promise<DatedLane[]> {
  const layer = await layerOfLines(source, findings);
  const data = await readColumns(layer.table, LANE_YEAR_ROLES, options, findings);
  if (!data.has('lane-opened')) {
    const remedy = 'No column says when each lane opened. Name it with --column lane-opened=HEADER.';
    throw findings.wrongColumns(layer.table.headers, remedy);
  }
  const yearOf = (role: keyof typeof LANE_YEAR_ROLES, texts: string[], row: number): number | undefined => {
    const year = yearIn(texts[row]);
    const remedy = 'Give a year of four digits or a date that has one, or leave it empty.';
    if (Number.isNaN(year)) data.fault('lane-year', role, row, `${quote(texts[row])} is not a year`, remedy);
    return year;
  };
  const [openings, upgrades] = [data.text('lane-opened'), data.text('lane-upgraded')];
  const lanes = (await lanesOfRows(layer, options, findings)).flatMap(({ lane, row, called }): DatedLane[] => {
    const { kind = 'none' } = lane;
    if (kind === 'none') return [];
    const [opened, upgraded] = [yearOf('lane-opened', openings, row), yearOf('lane-upgraded', upgrades, row)];
    return [{ ...lane, kind, opened, upgraded, isOffRoad: isOffRoad(called) }];
  });
  if (lanes.every(({ opened }) => opened === undefined)) {
    throw findings.refusal(
      `no lane has a year in ${quote(data.header('lane-opened'))}.\nName another column with --column lane-opened=HEADER.`,
    );
  }
  const upgraded = data.has('lane-upgraded')
    ? `, and ${quote(data.header('lane-upgraded'))} as that of its upgrade`
    : '';
  findings.note(
    'lane-years',
    `${quote(data.header('lane-opened'))} was read as the year that a lane opened${upgraded}.`,
  );
  return lanes;
}

/** A city's lanes and tracks as they are today, with the years in which they opened and were upgraded. */
export function readDatedLanes(files: InputFile[], options: ReadOptions): Promise<Reading<DatedLane[]>> {
  return readSource(files, { ...EXISTING_LANE_ROLES, ...LANE_YEAR_ROLES }, options, datedLanesOf, ['line']);
}
