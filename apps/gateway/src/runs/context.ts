import type { Study } from '@modeshare/contracts';
import { Values } from '@modeshare/service';
import {
  defaultOf,
  givenIn,
  READ_SETTINGS,
  type Given,
  type Inputs,
  type Settings,
  type Source,
  type StudyDeclaration,
} from '@modeshare/studies';
import { stepsOf } from '../services.js';
import type { Branch, StudyContext } from '../studies/study.js';
import { callStep, type Scope } from './call-step.js';
import { Notices } from './notices.js';

/** A fan-out of more items than this is a batch: its jobs give way to all others, and are counted, not listed. */
const SMALL_FAN_OUT = 8;
/** The items of a fan-out that are under way at once. It bounds memory, and how long one batch holds up another. */
const WINDOW = 256;

export function contextFor<OwnInputs extends Inputs, Own extends Settings>(
  scope: Scope,
  declaration: StudyDeclaration<OwnInputs, Own>,
): StudyContext<OwnInputs, Own> {
  const { study, notices, lastGoodRun } = scope;
  const given = givenIn(study, declaration);
  const { read } = notices.options;
  notices.options.leaveToReaders(given);
  const valueOf = (key: string): unknown => (read.add(key), given[key] ?? defaultOf(declaration.settings[key]));
  const getters = Object.keys(declaration.settings).map((key) => [key, { get: () => valueOf(key) }]);
  return {
    ...branchOf(scope),
    study,
    given: Object(given),
    inputs: Object(sourcesOf(study, given)),
    settings: Object.create(null, Object.fromEntries(getters)),
    store: new Values(scope.artifacts),
    lastGoodRun,
    as: (other, earlier) => contextFor(earlier ? { ...scope, study: earlier, notices: new Notices() } : scope, other),
    leftUnused: (...keys) => keys.forEach((key) => read.delete(key)),
    notify(said) {
      notices.gather({ step: 'study', id: '', notices: said.filter(({ option }) => !option) });
      for (const { option, message } of said) if (option) notices.options.explain(option, message);
    },
  };
}

export function branchOf(scope: Scope): Branch {
  return {
    ...stepsOf(scope.services, (rpc, request) => callStep(scope, rpc, request)),
    fanOut(items, work) {
      let branch: Branch | undefined;
      return fanOut(scope, items, (item, within) => work(item, (branch ??= branchOf(within))));
    },
  };
}

export async function fanOut<Item, Result>(
  scope: Scope,
  items: readonly Item[],
  work: (item: Item, branch: Scope) => Promise<Result>,
): Promise<Result[]> {
  const own = !scope.batch && items.length > SMALL_FAN_OUT ? scope.tally.newBatch(items.length) : undefined;
  const branch = { ...scope, batch: scope.batch ?? own };
  const results = new Array<Result>(items.length);
  let next = 0;
  const takeItems = async (): Promise<void> => {
    for (let i = next++; i < items.length; i = next++) {
      results[i] = await work(items[i], branch);
      if (own) own.done++;
    }
  };
  // The branches of a batch share its window with the fan-outs inside them.
  const width = scope.batch ? Math.ceil(WINDOW / scope.batch.size) : WINDOW;
  await Promise.all(Array.from({ length: Math.min(width, items.length) }, takeItems));
  return results;
}

/** Without their versions' numbers, the same bytes make the same job. */
function sourcesOf({ inputs }: Study, given: Given): Record<string, Source> {
  const { column, ...others } = Object.fromEntries(Object.keys(READ_SETTINGS).map((key) => [key, given[key]]));
  const options = { columns: Object(column), ...others };
  return Object.fromEntries(
    Object.entries(inputs).map(([role, { parts }]) => [
      role,
      { role, parts: parts.map(({ files }) => files), options },
    ]),
  );
}
