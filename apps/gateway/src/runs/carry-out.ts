import { isRefusal } from '@modeshare/bus';
import { State, type Run, type ScenarioResult, type Study } from '@modeshare/contracts';
import { assertInput } from '@modeshare/diagnostics';
import { runStudy } from '../studies/index.js';
import type { Scope } from './call-step.js';
import { fanOut } from './context.js';
import { failureOf, JobFailed } from './failure.js';
import { Notices } from './notices.js';
import { headlineOf, storeResults } from './results.js';

/**
 * Calls a study's steps and stores its results. Gives the run as it ended, or throws if it was stopped or the store was
 * away. Carried out again, by any gateway, a run finds its finished jobs done.
 */
export async function carryOut(started: Run, scope: Scope): Promise<Run> {
  const { tally, artifacts, notices, signal } = scope;
  try {
    const result = await runStudy(scope);
    const scenarios = await fanOut(scope, scope.study.scenarios, ({ name, study }, branch) =>
      runScenario(name, study, branch),
    );
    await tally.storeIds(artifacts);
    const run = {
      ...started,
      ...tally.now(),
      state: State.DONE,
      headline: headlineOf(result, scenarios),
    };
    return { ...run, files: await storeResults(artifacts, run, { ...result, ...notices.sorted(), scenarios }) };
  } catch (error) {
    if (signal.aborted || isRefusal(error, 'unavailable')) throw error;
    return { ...started, ...tally.now(), state: State.FAILED, failure: failureOf(error) };
  }
}

async function runScenario(name: string, settings: Study | undefined, scope: Scope): Promise<ScenarioResult> {
  assertInput(settings, `Scenario "${name}" has no study.`);
  const study = { ...settings, inputs: scope.study.inputs };
  const notices = new Notices();
  const { headline } = await runStudy({ ...scope, study, notices }).catch((error) => {
    if (isRefusal(error, 'unavailable')) throw error;
    const failure = failureOf(error);
    throw new JobFailed({ ...failure, message: `Scenario "${name}": ${failure.message}` });
  });
  const { warnings } = scope.notices.sorted();
  return { name, headline, warnings: notices.sorted().warnings.filter((warning) => !warnings.includes(warning)) };
}
