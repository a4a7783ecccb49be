import { oneOfThese } from '@modeshare/diagnostics';
import { z } from 'zod';
import { isName, NAME_RULE } from './names.js';
import { parseDuration } from './quantities.js';
import {
  BIKE_SHARE_ROLES,
  CITY_ROLES,
  FUEL_ROLES,
  INDEX_ROLES,
  PLAN_ROLES,
  REVIEW_ROLES,
  RIDE_HAIL_ROLES,
} from './settings.js';
import { ASSIGN, BIKE_SHARE, CITY, EVALUATE, FUEL, INDEX, PLAN, REGRESS, RIDE_HAIL, seed, text } from './study-keys.js';
import { keys, quantity } from './yaml-file.js';

export const name = z.string().refine(isName, NAME_RULE);

const input = z.union(
  [
    name.describe('A dataset, at its current version').transform((dataset) => ({ dataset })),
    keys({
      dataset: name.describe('STUDY.ROLE if only a file is given').optional(),
      version: z.int().min(1).describe('Stay on this version').optional(),
      file: text('For "modeshare run", which puts it as a version of the dataset. A server never reads it.'),
    })
      .refine(({ dataset, file }) => dataset ?? file, 'Give a dataset, a file, or both.')
      .refine(({ version, file }) => !(version && file), 'Give a version or a file, not both.'),
  ],
  { error: ({ input }) => (input === undefined ? undefined : 'Give the name of a dataset, or {file: PATH}.') },
);

const optional = (roles: readonly string[]): Record<string, z.ZodOptional<typeof input>> =>
  Object.fromEntries(roles.map((role) => [role, input.optional()]));

const ALWAYS = {
  $schema: z.string().optional(),
  name: name.describe('What the study is registered as'),
  settle: quantity(parseDuration, 'How long its datasets must stay unchanged before it runs (default: 3s)').optional(),
  column: z.record(z.string(), z.string()).describe('From a role, such as origin, to its header').optional(),
  where: z
    .record(z.string(), z.union([z.string(), z.number()]).transform(String))
    .describe('From a header to the value that a row must have to be read')
    .optional(),
  encoding: text('Text encoding, such as windows-1250'),
  decimal: z.enum(['.', ',']).describe('Decimal mark').optional(),
  dateOrder: z.enum(['dmy', 'mdy']).describe('Order of day and month').optional(),
  timeZone: text('Zone of times that give none, such as Europe/London'),
  sheet: text('Sheet of a workbook'),
  crs: text('Projection of coordinates that declare none, such as EPSG:27700'),
};

const indexInputs = keys(optional(INDEX_ROLES)).refine(
  (inputs) => 'file' in inputs !== 'trips' in inputs,
  'Give a table of prices as "file", or else "trips".',
);
const fuelInputs = keys({
  ...optional(FUEL_ROLES),
  prices: input,
}).refine((inputs): boolean => 'ridership' in inputs || 'traffic' in inputs, 'Give "ridership", "traffic", or both.');
const rideHailInputs = keys(optional(RIDE_HAIL_ROLES)).refine(
  (inputs) => 'trips' in inputs || 'quotes' in inputs,
  'Give "trips", "quotes", or both.',
);
const bikeShareInputs = keys(optional(BIKE_SHARE_ROLES)).refine(
  (inputs) => 'status' in inputs || 'trips' in inputs,
  'Give the history as "status", or as "trips" if there are only those.',
);
const CITY_INPUTS = { network: input, ...optional(CITY_ROLES) };
const hasTrips = (inputs: object): boolean =>
  'od' in inputs ? !('origins' in inputs) : 'origins' in inputs || 'zones' in inputs;
const ONE_KIND_OF_TRIPS =
  'Give the trips as "od", or as "origins" if only those are known; or else "zones" with their residents.';
const cityInputs = keys(CITY_INPUTS).refine(hasTrips, ONE_KIND_OF_TRIPS);

function scenariosOf<Shape extends z.ZodRawShape>(
  settings: Shape,
): z.ZodOptional<z.ZodRecord<typeof name, z.ZodObject<{ -readonly [Key in keyof Shape]: z.ZodOptional<Shape[Key]> }>>> {
  return z.record(name, keys(settings).partial()).describe('Other settings on the same inputs, by name').optional();
}

export const studyFile = z
  .discriminatedUnion(
    'study',
    [
      keys({
        study: z.literal('plan'),
        ...ALWAYS,
        inputs: keys({ ...CITY_INPUTS, ...optional([...PLAN_ROLES, ...REVIEW_ROLES]) }).refine(
          hasTrips,
          ONE_KIND_OF_TRIPS,
        ),
        ...PLAN,
        scenarios: scenariosOf(PLAN),
      }),
      keys({
        study: z.literal('evaluate'),
        ...ALWAYS,
        inputs: keys({ ...CITY_INPUTS, lanes: input, ...optional(REVIEW_ROLES) }).refine(hasTrips, ONE_KIND_OF_TRIPS),
        ...EVALUATE,
        scenarios: scenariosOf(EVALUATE),
      }),
      keys({ study: z.literal('calibrate'), ...ALWAYS, inputs: cityInputs, ...CITY, scenarios: scenariosOf(CITY) }),
      keys({
        study: z.literal('assign'),
        ...ALWAYS,
        inputs: keys({ network: input, od: input, zones: input.optional() }),
        ...ASSIGN,
        scenarios: scenariosOf(ASSIGN),
      }),
      keys({
        study: z.literal('regress'),
        ...ALWAYS,
        inputs: keys({ file: input }),
        ...REGRESS,
        scenarios: scenariosOf(REGRESS),
      }),
      keys({
        study: z.literal('bikeshare'),
        ...ALWAYS,
        seed,
        inputs: bikeShareInputs,
        ...BIKE_SHARE,
        scenarios: scenariosOf(BIKE_SHARE),
      }),
      keys({
        study: z.literal('ridehail'),
        ...ALWAYS,
        inputs: rideHailInputs,
        ...RIDE_HAIL,
        scenarios: scenariosOf(RIDE_HAIL),
      }),
      keys({ study: z.literal('fuel'), ...ALWAYS, seed, inputs: fuelInputs, ...FUEL, scenarios: scenariosOf(FUEL) }),
      keys({ study: z.literal('index'), ...ALWAYS, inputs: indexInputs, ...INDEX, scenarios: scenariosOf(INDEX) }),
    ],
    {
      error: (issue) =>
        issue.code === 'invalid_union'
          ? oneOfThese(
              Object(issue.input).study,
              'plan evaluate calibrate assign regress bikeshare ridehail fuel index'.split(' '),
            )
          : undefined,
    },
  )
  .meta({ title: 'Modeshare study' });
