import type { PlanSummary } from '@modeshare/contracts';
import { count, percent, plural } from '@modeshare/diagnostics';
import { Command } from 'commander';
import { assumeOption, DEFAULT_OUT, withReadOptions, withRunOptions, type RunFlags } from '../options.js';
import { parseFraction, parseLength } from '../quantities.js';
import { runCommand } from '../run-command.js';

interface CityFlags extends RunFlags {
  network: string;
  od: string;
  zones?: string;
}

export interface PlanFlags extends CityFlags {
  budget: number;
  maxDelay: number;
}

const CORRIDORS_SHOWN = 5;

function cityCommand(name: string, description: string): Command {
  return new Command(name)
    .description(description)
    .requiredOption('--network <file>', 'streets: OpenStreetMap (PBF or XML), GeoJSON or a shapefile')
    .requiredOption('--od <file>', 'trips between zones, by mode')
    .option('--zones <file>', "zones: polygons or points; without it, the trips' ids name nodes of the network")
    .addOption(assumeOption());
}

export function planCommand(): Command {
  const command = cityCommand('plan', "choose the bike lanes that bring most cyclists, within a cap on drivers' delay")
    .requiredOption('--budget <length>', 'length of street to get new lanes, such as 25km or 15mi', parseLength)
    .requiredOption('--max-delay <share>', 'the most that any journey by car may slow, such as 10%', parseFraction);
  return withReadOptions(withRunOptions(command))
    .addHelpText(
      'after',
      '\nExample:\n  modeshare plan --network city.osm.pbf --zones zones.geojson --od od.csv --budget 25km --max-delay 10%',
    )
    .action(plan);
}

export function plan(flags: PlanFlags): Promise<void> {
  const { network, od, zones, budget: budgetM, maxDelay, out = DEFAULT_OUT } = flags;
  const limits = { budgetM, maxDelay };
  return runCommand(
    { kind: { $case: 'plan', value: { limits } }, paths: { network, od, zones }, out, describe },
    flags,
  );
}

export function evaluateCommand(): Command {
  const command = cityCommand('evaluate', 'say what a given set of new lanes would do').requiredOption(
    '--lanes <file>',
    "the new lanes, as lines: a plan's plan.geojson, or your own",
  );
  return withReadOptions(withRunOptions(command))
    .addHelpText(
      'after',
      '\nExample:\n  modeshare evaluate --network city.osm.pbf --zones zones.geojson --od od.csv --lanes plan.geojson',
    )
    .action((flags: CityFlags & { lanes: string }) => {
      const { network, od, zones, lanes, out = DEFAULT_OUT } = flags;
      const paths = { network, od, zones, lanes };
      return runCommand({ kind: { $case: 'evaluate', value: {} }, paths, out, describe }, flags);
    });
}

function describe(summary: PlanSummary): string {
  const { before, tripsInFile, leftOut, upperBound, assumptions } = summary;
  const lines = summary.generated ? ['This is a generated city, not a real one.', ''] : [];
  if (summary.lengthKm > 0) lines.push(...cyclists(summary), '', ...drivers(summary), '', ...corridors(summary));
  else lines.push(`No new lanes: ${count(before.cyclists)} people cycle, as today.`);

  lines.push('');
  if (upperBound !== undefined) {
    lines.push(`No plan within these limits can have more than ${count(Math.ceil(upperBound))} cyclists.`);
  }
  lines.push(`${count(before.trips)} of the file's ${count(tripsInFile)} trips were modelled.`);
  for (const { reason, trips } of leftOut) lines.push(`  ${count(trips)} left out: ${reason}`);
  if (assumptions.some(({ source }) => source.startsWith('Borrowed'))) {
    lines.push('How people respond to lanes and delay is borrowed from a study of Chicago, not measured here.');
  }
  return lines.join('\n');
}

function cyclists({ before, after, lengthKm, gain }: PlanSummary): string[] {
  const change = after.cyclists - before.cyclists;
  const people = (trips: number): string => count(Math.round(trips));
  return [
    `With ${lengthKm.toFixed(1)} km of new bike lanes, about ${people(Math.abs(change))} ` +
      `${change < 0 ? 'fewer' : 'more'} people would cycle: ${people(after.cyclists)} instead of ` +
      `${people(before.cyclists)}, or ${percent(after.cyclists / after.trips)} of trips instead of ` +
      `${percent(before.cyclists / before.trips)}.`,
    gain.pushedByDelay >= 0
      ? `The lanes draw ${people(gain.drawnByLanes)} of them, and slower driving pushes ${people(gain.pushedByDelay)}.`
      : `The lanes draw ${people(gain.drawnByLanes)}, and quicker driving wins back ${people(-gain.pushedByDelay)}.`,
  ];
}

function drivers({ before, after, meanDrive, worstJourney, worstDelay, maxDelay }: PlanSummary): string[] {
  const seconds = Math.round((meanDrive.minutesAfter - meanDrive.minutesBefore) * 60);
  const fewer = Math.round(before.drivers - after.drivers);
  return [
    `The average drive of ${meanDrive.minutesBefore.toFixed(1)} minutes would take ` +
      `${plural(Math.abs(seconds), 'second')} ${seconds < 0 ? 'less' : 'longer'}, and ${count(Math.abs(fewer))} ` +
      `${fewer < 0 ? 'more' : 'fewer'} people would drive.`,
    worstJourney
      ? `The journey hit hardest, from ${worstJourney.origin} to ${worstJourney.destination}, would take ` +
        `${percent(worstDelay)} longer${maxDelay === undefined ? '' : ` (the cap is ${percent(maxDelay)})`}.`
      : 'No journey would take longer.',
  ];
}

function corridors(summary: PlanSummary): string[] {
  const rest = summary.corridors.length - CORRIDORS_SHOWN;
  return [
    'The busiest new corridors:',
    ...summary.corridors.slice(0, CORRIDORS_SHOWN).map(({ name, lengthKm }) => `  ${lengthKm.toFixed(1)} km  ${name}`),
    ...(rest > 0 ? [`  and ${rest} more`] : []),
  ];
}
