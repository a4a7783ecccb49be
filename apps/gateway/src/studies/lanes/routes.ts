import type { WeighedParts } from '@modeshare/appraisal';
import { overlapShare, withEffects, type Programme } from '@modeshare/bike-lanes';
import { builtEdits, type Scheme } from '@modeshare/city';
import type { MappedRoute, PresentValues } from '@modeshare/contracts';
import type { LonLat } from '@modeshare/network';
import { mean } from '@modeshare/numerics';
import { csvFiles, type Context } from '../study.js';
import type { Described, Effects } from './effects.js';
import { sectionTable } from './tables.js';

export type WeighedProgramme = Programme & { weighed: WeighedParts };

/** A route is a close call if the plans that are chosen under other parameters have less than this share of it. */
const SURE_SHARE = 0.8;

/** A chosen plan's effects, with its routes, and with each work's route, phase and cost. `rivals` are plans under other parameters. */
export async function withProgramme(
  context: Context<'plan'>,
  effects: Effects,
  programme: WeighedProgramme,
  rivals: Scheme[],
  appraisals: PresentValues[],
): Promise<Described> {
  const { store, ingestion, settings } = context;
  const [onStreets, lines, editsOfLines] = await Promise.all([
    store.read(effects.onStreets),
    store.read(effects.lines),
    store.read(effects.editsOfLines),
  ]);
  const routes = programme.routes.map((route, r): MappedRoute => {
    const scheme = builtEdits(route.own);
    const lanes = { scheme, lengthsM: scheme.map(({ street }) => onStreets.lengthM[street]) };
    const chosen =
      rivals.length > 0 && scheme.length > 0 ? mean(rivals.map((rival) => overlapShare([lanes], rival))) : undefined;
    return {
      ...withEffects(route, onStreets),
      without: programme.weighed.routes[r].without,
      appraisal: appraisals.at(r),
      chosen,
      isCloseCall: chosen === undefined ? undefined : chosen < SURE_SHARE,
    };
  });
  const features = lines.map((line, k) => {
    const { cost, isPublished, phase, route = 0 } = programme.edits[editsOfLines[k]];
    const priced = isPublished
      ? { cost, costSource: 'published' }
      : { cost, costSource: 'given', currency: settings.budget.currency };
    const ofRoute = route > 0 && { route: routes[route - 1].name, routeNumber: route };
    return {
      ...line,
      properties: {
        length_m: 0,
        ...line.properties,
        ...ofRoute,
        ...priced,
        phase: settings.phases > 1 ? phase : undefined,
      },
    };
  });
  const described = { ...effects, lines: await store.write(features) };
  if (!programme.hasRoutes) return described;

  const drawn = routes.map(({ line, streets, sections, joins, without, appraisal, ...figures }) => ({
    line: Array.from({ length: line.length / 2 }, (_, k): LonLat => [line[2 * k], line[2 * k + 1]]),
    properties: {
      ...figures,
      route: figures.name,
      ...without,
      bcr: appraisal?.bcr,
      netPresentValue: appraisal?.netPresentValue,
    },
  }));
  const files = {
    'routes.geojson': await ingestion.writeGeojson({ features: await store.write(drawn) }),
    ...(await csvFiles(context, {
      'sections.csv': routes.length > 0 ? await store.writeTable(sectionTable(routes)) : undefined,
    })),
  };
  return { ...described, files: { ...effects.files, ...files }, report: { ...effects.report, routes } };
}
