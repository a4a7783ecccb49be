import type { TrafficCount } from '@modeshare/city';
import { count, InputError } from '@modeshare/diagnostics';
import { Findings, quote, Tally, type InputFile, type Reading, type ReadOptions } from '@modeshare/files';
import { readSource, rowsOf, type Source } from '@modeshare/formats';
import { mean } from '@modeshare/numerics';
import { checkPeak, chosenHeader, type Peak } from '@modeshare/tables';
import { flowsIn, type CountMode } from './observed/count-columns.js';
import { reduceFigures } from './observed/count-flows.js';
import { periodOf, type Period } from './observed/count-period.js';
import { COUNT_ROLES, CYCLE_FLOW_ROLES } from './observed/count-roles.js';
import { readFigures, type Figures } from './observed/count-rows.js';
import { readCountSites, type CountSites } from './observed/count-sites.js';

const OF_MOTOR = /motor|vehicle/i;

/** Each is absent if the file has none. */
export type Counts = Partial<Record<CountMode, TrafficCount[]>>;

export async function countsOf(
  source: Source,
  options: ReadOptions,
  findings: Findings,
  peak: Peak,
  sites?: CountSites,
  areCyclists = false,
): Promise<Counts> {
  const rows = rowsOf(source, 'counts', findings);
  const flows = flowsIn(rows, sites, options, findings);
  const reduce = (read: Figures, mode: CountMode, period: Period, found: Findings): TrafficCount[] =>
    reduceFigures(read, { mode, period, peak, rowUnit: rows.table.unit }, options, found);

  const first = await readFigures(rows, { flows: flows.motor ?? flows.cycle, sites }, options, findings);
  const hasCyclists = flows.cycle !== undefined || first.figures.some(({ mode }) => mode === 'cycle');
  const hasMotor = first.figures.some(({ mode, vehicles }) => mode === 'motor' && vehicles > 0);
  const readCyclists = async (found: Findings, ofMotor?: Period): Promise<TrafficCount[]> => {
    const isApart = flows.motor && flows.cycle;
    const read = isApart
      ? await readFigures(rows, { flows: flows.cycle, beside: flows.motor, sites }, options, found)
      : first;
    return reduce(read, 'cycle', (!isApart && ofMotor) || periodOf(read, 'cycle', options, found, ofMotor), found);
  };
  if (hasCyclists && !hasMotor) return { cycle: await readCyclists(findings) };
  if (areCyclists && !hasCyclists) {
    if (OF_MOTOR.test(first.header))
      throw findings.refusal(`it counts ${quote(first.header)}, and no cyclists.\nGive it as --counts.`);
    const read = { ...first, figures: first.figures.map((figure) => ({ ...figure, mode: 'cycle' as const })) };
    return { cycle: reduce(read, 'cycle', periodOf(read, 'cycle', options, findings), findings) };
  }

  const period = periodOf(first, 'motor', options, findings);
  const motor = reduce(first, 'motor', period, findings);
  if (!hasCyclists) {
    doubtMotor(first, options, findings);
    return { motor };
  }
  const cycle = await alongside(options, findings, (found) => readCyclists(found, period));
  const onRoads = new Set(motor.filter(({ vehicles }) => vehicles > 0).map(({ site }) => site));
  return { motor, cycle: cycle?.map((one) => ({ ...one, isOfRoad: onRoads.has(one.site) })) };
}

/** A counter's export often says only in its name what it counts. */
function doubtMotor({ flows, header }: Figures, options: ReadOptions, findings: Findings): void {
  const isSaid = chosenHeader(flows.columns[0], options) || OF_MOTOR.test(header);
  if (isSaid || !/(?<!motor)(bike|cycl)|v[eé]lo|fahrrad|fiets/i.test(findings.file)) return;
  findings.warn(
    'count-mode',
    `its counts were read as motor traffic, though its name speaks of bicycles. If they are cyclists, give it as --cycle-counts, or give --column count-cyclists=${quote(header)}.`,
  );
}

/** Cyclists that the user did not ask for by --column must not stop a file's motor counts from being read. */
async function alongside<T>(
  options: ReadOptions,
  findings: Findings,
  read: (found: Findings) => Promise<T>,
): Promise<T | undefined> {
  const found = new Findings(`${findings.file} (cyclists)`);
  try {
    const value = await read(found);
    const said = new Set(findings.notices.map(({ message }) => message.replace(findings.file, found.file)));
    for (const notice of found.notices) if (!said.has(notice.message)) findings.passOn(notice);
    for (const [header, role] of found.roles) findings.roles.set(header, role);
    for (const [label, fact] of found.facts) findings.facts.set(label, fact);
    return value;
  } catch (error) {
    const isAskedFor = Object.keys(CYCLE_FLOW_ROLES).some((role) => chosenHeader(role, options));
    if (isAskedFor || !(error instanceof InputError)) throw error;
    findings.warn('cycle-counts-unread', `its cyclists were left out. ${error.message.replaceAll('\n', ' ')}`);
    return undefined;
  }
}

export function describeCounts({ motor, cycle }: Counts, facts: Map<string, string>): void {
  facts.set('sites', count(new Set([...(motor ?? []), ...(cycle ?? [])].map(({ site }) => site)).size));
  for (const [counts, ofMode] of [
    [motor, ''],
    [cycle, ' of cyclists'],
  ] as const) {
    if (!counts) continue;
    const kinds = new Tally();
    for (const { heading, isJunction } of counts)
      kinds.add(isJunction ? 'whole junction' : heading === undefined ? 'both directions' : 'one direction');
    facts.set(`counts${ofMode}`, kinds.list());
    facts.set(`mean flow${ofMode}`, count(mean(counts.map(({ vehicles }) => vehicles))));
  }
}

/** Counts as cities publish them, reduced to one flow for each mode, site and direction. `siteFiles` may give their places. With `areCyclists`, a plain count is of those. */
export async function readCounts(
  files: InputFile[],
  options: ReadOptions,
  peak: Peak,
  siteFiles: InputFile[] = [],
  areCyclists = false,
): Promise<Reading<Counts>> {
  checkPeak(peak);
  const sites = siteFiles.length > 0 ? await readCountSites(siteFiles, options) : undefined;
  // The counters' names help to find the header of a table that has a column for each.
  const counters = [...(sites?.value.keys() ?? [])].map((key) => [key, { type: 'number', aliases: [] }]);
  const { value, notices } = await readSource(
    files,
    { ...Object.fromEntries(counters), ...COUNT_ROLES },
    options,
    (source, _, findings) => countsOf(source, options, findings, peak, sites?.value, areCyclists),
  );
  return { value, notices: [...(sites?.notices ?? []), ...notices] };
}
