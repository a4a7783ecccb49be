import { readFileSync } from 'node:fs';
import { leavesOf } from '../reference/commands.js';
import { reference, REFERENCE_PATH } from '../reference/reference.js';
import { program } from '../src/program.js';
import { blocksOf, commandsIn } from './docs.js';
import { expect, test } from 'vitest';

const everyCommand = (command) => [command, ...command.commands.flatMap(everyCommand)];

/** What the real parser says against some words; nothing is run. */
function complaintAt(words) {
  const root = program();
  for (const command of everyCommand(root)) command.configureOutput({ writeOut() {}, writeErr() {} });
  for (const leaf of leavesOf(root)) leaf.action(() => {});
  try {
    root.parse(words, { from: 'user' });
    return '';
  } catch (error) {
    return error.exitCode === 0 ? '' : error.message;
  }
}

const complaintsIn = (script) =>
  commandsIn(script).flatMap((words) => (complaintAt(words) ? `${words.join(' ')}: ${complaintAt(words)}` : []));

test("every command's help ends with an example of that command, which parses", () => {
  for (const command of everyCommand(program())) {
    let help = '';
    command.configureOutput({ writeOut: (text) => (help += text) }).outputHelp();
    const [, examples = ''] = help.split(/^Examples?:$/m);
    expect(examples, command.fullName()).toContain(`  ${command.fullName()}`);
    expect(complaintsIn(examples)).toEqual([]);
  }
});

test('every command in the docs parses', () => {
  const script = [...blocksOf('sh'), ...blocksOf('')].map(({ text }) => text).join('\n');
  expect(commandsIn(script).length).toBeGreaterThan(50);
  expect(complaintsIn(script)).toEqual([]);
});

test.each([
  ['plna', 'plan'],
  ['data pt a b --append', 'put'],
  ['plan --netwrok a --od b --budget 1km', '--network'],
  ['runs list --limt=5', '--limit'],
  ['plan --delay 5%', '--max-delay" or "--max-total-delay'],
  ['demo ridehial', 'ridehail'],
  ['regress a --formula y~x --vcov hetro', 'hetero'],
])('"%s" gets a suggestion', (line, meant) => {
  expect(complaintAt(line.split(' '))).toContain(`Did you mean "${meant}"?`);
});

test("a study's flags and its file's keys have the same names", async () => {
  const notOfTheStudy = ['out', 'json', 'threads', 'jobMemory', 'server'];
  for (const { properties } of (await import('@modeshare/study-files')).studyJsonSchema().oneOf) {
    const command = program().commands.find((one) => one.name() === properties.study.const);
    const flags = [
      ...command.options.map((option) => option.attributeName()),
      ...command.registeredArguments.map((argument) => argument.name()),
    ];
    const keys = Object.keys({ ...properties, ...properties.inputs.properties });
    expect(flags.filter((name) => !notOfTheStudy.includes(name)).sort(), command.name()).toEqual(
      keys.filter((key) => !['$schema', 'study', 'name', 'settle', 'inputs', 'scenarios'].includes(key)).sort(),
    );
  }
});

test('the reference is fresh; if not, "npm run reference" writes it', async () => {
  expect(readFileSync(REFERENCE_PATH, 'utf8')).toBe(await reference());
});
