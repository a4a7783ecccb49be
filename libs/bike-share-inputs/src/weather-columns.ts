import { quote, type Findings, type ReadOptions } from '@modeshare/files';
import { chosenHeader, headerKey, numberRole, rolesPresent, textRole, type Role, type Roles } from '@modeshare/tables';

interface Unit {
  label: string;
  /** How it ends a header's key. */
  written: string;
  convert(value: number): number;
}

interface Quantity {
  /** A pattern for a header's key, less its unit. */
  names: string;
  /** The first is Modeshare's own. */
  units: Record<string, Unit>;
  /** In that unit. Beyond it are marks for a missing value, such as −9999. */
  range: [number, number];
}

const unit = (label: string, written: string, factor = 1, zero = 0): Unit => ({
  label,
  written,
  convert: (value) => (value - zero) * factor,
});

const DEGREES = {
  c: unit('°C', '(deg(rees)?)?(c|celsius)'),
  f: unit('°F', '(deg(rees)?)?(f|fahrenheit)', 5 / 9, 32),
  k: unit('kelvin', 'k|kelvin', 1, 273.15),
};
const TEMPERATURE = '(air|drybulb)?(temperature|temp|tmp)(2m)?';
const temperature = (names: string): Quantity => ({ names, units: DEGREES, range: [-90, 60] });

export const QUANTITIES = {
  temperature: temperature(`(mean|avg|average)?${TEMPERATURE}(mean|avg)?|tavg|tmean`),
  'max-temperature': temperature(`max(imum)?${TEMPERATURE}|${TEMPERATURE}max|tmax|maxtp`),
  'min-temperature': temperature(`min(imum)?${TEMPERATURE}|${TEMPERATURE}min|tmin|mintp`),
  wind: {
    names: '(mean|avg|average)?wind(speed|spd)?(10m)?(mean|avg)?|wdsp|wspd|awnd|s(?=knt)',
    units: {
      kph: unit('km/h', 'kph|kmh|kmph'),
      mph: unit('mph', 'mph', 1.609344),
      knots: unit('knots', 'knots?|kts?|knt?', 1.852),
      ms: unit('m/s', 'ms|mps', 3.6),
    },
    range: [0, 400],
  },
  rain: {
    names: '(total)?(precipitation|precip|prcp|rain|rainfall)(sum|amount|1h)?',
    units: { mm: unit('mm', 'mm'), in: unit('inches', 'in|inch(es)?', 25.4) },
    range: [0, 2000],
  },
} satisfies Record<string, Quantity>;

export type QuantityName = keyof typeof QUANTITIES;

/** Publishers whose headers state no unit, each known by headers that only it has. */
const PUBLISHERS: { name: string; marks: string[]; units: string[]; inUtc: boolean }[] = [
  { name: 'Met Éireann', marks: ['date', 'ind'], units: ['c', 'knots', 'mm'], inUtc: true },
  { name: 'Meteostat', marks: ['prcp', 'wspd', 'wpgt'], units: ['c', 'kph', 'mm'], inUtc: false },
];

export function publisherOf(headers: string[]): (typeof PUBLISHERS)[number] | undefined {
  const keys = headers.map(headerKey);
  return PUBLISHERS.find(({ marks }) => marks.every((mark) => keys.includes(mark)));
}

/** A role for each unit, such as `wind-knots`, and last one for a header that states none. */
function rolesOf(name: string, { names, units }: Quantity): Roles {
  const role = (ending: string): Role => ({ type: 'number', aliases: [new RegExp(`^(${names})${ending}$`)] });
  const stated = Object.entries(units).map(([key, { written }]) => [`${name}-${key}`, role(`(in)?(${written})`)]);
  return { ...Object.fromEntries(stated), [name]: role('') };
}

export const PLAIN_WEATHER_ROLES: Roles = {
  'weather-time': textRole(
    'timestamp datetime time valid dt observation_time hour',
    /^(local|utc)?(date)?time(stamp)?(utc|local|lst|[a-z]{1,2}[sd]?t)?$/,
    /^date(utc|local)$/,
  ),
  'weather-date': textRole('date day'),
  humidity: numberRole('rhum relh rh', /^(mean|avg|average)?(rel|relative)?hum(idity)?(2m)?(mean|avg|pct|percent)?$/),
  conditions: textRole('condition weather weather_main weather_description summary events'),
};

export const WEATHER_ROLES: Roles = Object.assign(
  { ...PLAIN_WEATHER_ROLES },
  ...Object.entries(QUANTITIES).map(([name, quantity]) => rolesOf(name, quantity)),
);

/** Whether there are times, and at least two measures of the weather. */
export function namesWeather(headers: string[], options: ReadOptions): boolean {
  const present = rolesPresent(headers, WEATHER_ROLES, options);
  const measures = present.filter((role) => !role.startsWith('weather-'));
  return measures.length >= 2 && measures.length < present.length;
}

/** The role by which a table gives a quantity: the user's choice, else one with a unit, else one without. */
export function roleOf(name: QuantityName, headers: string[], options: ReadOptions): string | undefined {
  const roles = rolesOf(name, QUANTITIES[name]);
  return Object.keys(roles).find((role) => chosenHeader(role, options)) ?? rolesPresent(headers, roles, options).at(0);
}

/** The unit of a column: its role's, else its publisher's, else the likeliest, with a warning. */
export function unitOf(
  name: QuantityName,
  column: { role: string; header: string; values: Float64Array },
  headers: string[],
  findings: Findings,
): Unit {
  const { units }: Quantity = QUANTITIES[name];
  const keys = Object.keys(units);
  const publisher = publisherOf(headers);
  if (publisher) findings.facts.set('units', `${publisher.name}'s`);
  const known =
    keys.find((key) => column.role === `${name}-${key}`) ?? keys.find((key) => publisher?.units.includes(key));
  if (known) return units[known];

  const isAbove = (limit: number): boolean => column.values.some((value) => value > limit && value < 350);
  const likeliest = units !== DEGREES ? keys[0] : isAbove(200) ? 'k' : isAbove(50) ? 'f' : 'c';
  const header = quote(column.header);
  const choices = keys.filter((key) => key !== likeliest).map((key) => `--column ${name}-${key}=${header}`);
  findings.warn(
    'weather-unit',
    `${header} has no known unit, and was read as ${units[likeliest].label}. If it is not, give ${choices.join(' or ')}.`,
  );
  return units[likeliest];
}
