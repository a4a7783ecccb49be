import { readFileSync } from 'node:fs';
import { createFileRegistry, fromBinary, type DescMessage } from '@bufbuild/protobuf';
import { FileDescriptorSetSchema } from '@bufbuild/protobuf/wkt';
import { Study } from '@modeshare/contracts';
import { describe, expect, test } from 'vitest';
import { declareStudy, setting, type SettingDeclaration } from './declaration.js';
import { declarationOf, STUDY_KINDS } from './declarations/index.js';
import { parseDuration } from './quantities.js';
import { checkRequest, givenIn, requestOf } from './request.js';
import { measure, wholeNumber } from './value-types.js';

const overTheWire = (study: Study) => Study.decode(Study.encode(study).finish());

/** Something that each kind of value accepts, and that is no default. */
function exampleOf({ type }: SettingDeclaration) {
  const texts = [type.choices?.at(-1), 'true', '7', '17%', '7-9', '7km', '7s', 'a=7', '2007'];
  for (const text of texts.filter((one) => one !== undefined)) {
    try {
      const value = type.parse(text);
      if (type.allows(value)) return value;
    } catch {
      continue;
    }
  }
  throw new Error('No example fits.');
}

const everySetting = (kind) =>
  Object.fromEntries(Object.entries(declarationOf(kind).settings).map(([key, one]) => [key, exampleOf(one)]));

/** The paths of the values that a message can hold. */
const pathsIn = ({ fields }: DescMessage): string[] =>
  fields
    .filter(({ jsonName }) => !['inputs', 'scenarios'].includes(jsonName))
    .flatMap(({ jsonName, fieldKind, message }) =>
      fieldKind === 'message' && message.name !== 'Struct'
        ? pathsIn(message).map((path) => `${jsonName}.${path}`)
        : jsonName,
    );

describe.each(STUDY_KINDS)('%s', (kind) => {
  const declaration = declarationOf(kind);

  test('no setting is lost or changed on its way through a request', () => {
    for (const [key, value] of Object.entries(everySetting(kind))) {
      const given = givenIn(overTheWire(requestOf(kind, declaration, { [key]: value })), declaration);
      expect([key, given[key]]).toEqual([key, value]);
    }
  });

  test('an input and a setting never share a name', () => {
    expect(Object.keys(declaration.inputs).filter((role) => role in declaration.settings)).toEqual([]);
  });
});

test('every field of a request belongs to a setting', () => {
  const registry = createFileRegistry(fromBinary(FileDescriptorSetSchema, readFileSync('dist/protos.binpb')));
  const requests = STUDY_KINDS.map((kind) => {
    const budget = { budgets: [7], currency: '£' };
    return Study.toJSON(requestOf(kind, declarationOf(kind), { ...everySetting(kind), budget }));
  });
  requests.push(Study.toJSON(requestOf('plan', declarationOf('plan'), { maxDelay: { caps: [2], inMinutes: true } })));
  const isSet = (path: string) => requests.some((json) => path.split('.').reduce((held, name) => held?.[name], json));
  // Only the web app says what a file is meant to be.
  expect(pathsIn(registry.getMessage('modeshare.v1.Study')).filter((path) => !isSet(path))).toEqual(['inspect.kind']);
});

describe('a setting that has no field', () => {
  const declaration = declareStudy({
    description: '',
    examples: [],
    inputs: {},
    settings: {
      dwell: setting(measure('time', parseDuration, 0, 60), 'at a stop', { default: '20s' }),
      draws: setting(wholeNumber(2, 9), 'draws', { field: 'regress.bootstrap' }),
    },
  });
  const requestWith = (settings) => Study.fromJSON({ regress: {}, settings });

  test("travels among the request's settings, even at 0", () => {
    const request = overTheWire(requestOf('regress', declaration, { dwell: 0, draws: 3 }));
    expect(Study.toJSON(request)).toEqual({ regress: { bootstrap: 3 }, settings: { dwell: 0 } });
    expect(givenIn(request, declaration)).toEqual({ dwell: 0, draws: 3 });
  });

  test.each([
    [{ dwell: 61 }, '--dwell: Give a number from 0 to 60.'],
    [{ dwell: '20s' }, '--dwell: Give a number from 0 to 60.'],
    [{ dwel: 1 }, 'There is no setting "dwel". Did you mean "dwell"?'],
    [{ draws: 3 }, 'The setting "draws" has a field of its own in a request.'],
  ])('is checked there: %o', (settings, message) => {
    expect(() => checkRequest(requestWith(settings), declaration)).toThrow(message);
  });
});

test.each([
  [
    'plan',
    { budget: { budgets: [1], currency: '' }, pieces: 9 },
    { plan: { budgets: [1], effort: 1, review: {} }, settings: { pieces: 9 } },
  ],
  ['plan', { method: 'paper' }, { plan: { program: {} }, assumptions: { pointsPerZone: 1 } }],
  ['assign', {}, { assign: { settings: { gap: 1e-10 } }, seed: 1 }],
  ['bikeshare', {}, { bikeshare: { sites: 10 } }],
  ['regress', { formula: 'y ~ x' }, { regress: { settings: { estimator: 'linear' } } }],
] as const)('%s with %o makes the request that a program expects', (kind, given, json) => {
  expect(Study.toJSON(requestOf(kind, declarationOf(kind), given))).toMatchObject(json);
});

test('a request that leaves out its seed and its sites asks for 0 of each', () => {
  expect(givenIn(Study.fromJSON({ bikeshare: {} }), declarationOf('bikeshare'))).toEqual({ seed: 0, sites: 0 });
});

test('a switch is off unless it is given, and is not named as the parser of flags would negate it', () => {
  const switches = STUDY_KINDS.flatMap((kind) => Object.entries(declarationOf(kind).settings)).filter(
    ([, { type }]) => type.form === 'switch',
  );
  expect(switches.length).toBeGreaterThan(0);
  expect(switches.filter(([key, one]) => /^no[A-Z]/.test(key) || one.default !== undefined)).toEqual([]);
});

test('an empty peak is none, and assumptions count as given to a study that has none', () => {
  const given = (kind, fields) => givenIn(Study.fromJSON({ [kind]: {}, seed: 1, ...fields }), declarationOf(kind));
  expect(given('evaluate', { calibration: { peak: {} } })).toEqual({ seed: 1 });
  expect(given('regress', { assumptions: { a: 1 } })).toEqual({ seed: 1, assume: { a: 1 } });
});

test('an input that is named like a setting is kept apart from it, to be reported as unused', () => {
  const request = Study.fromJSON({ regress: {}, seed: 1, inputs: { cluster: { dataset: 'd' } } });
  expect(Object.keys(givenIn(request, declarationOf('regress')))).toEqual(['inputs.cluster', 'seed']);
});
