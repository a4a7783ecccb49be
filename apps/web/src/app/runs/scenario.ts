import { STUDIES } from '@modeshare/studies';
import { parse, stringify } from 'yaml';
import { get, path, post } from '../api.js';
import { refuseIfTaken } from '../form/draft.js';
import { goToRunOf, putDataset, type RegisteredStudy, type Run, type Study } from '../records.js';

/** Registers a study that evaluates these lanes beside the run's own, on the same versions of its data, and goes to its run. */
export async function saveScenario(run: Run, name: string, geojson: string): Promise<void> {
  const [{ study }] = await Promise.all([
    get<{ study: RegisteredStudy }>(path`/v1/studies/${run.studyName}`),
    refuseIfTaken(name),
  ]);
  const modelOf = ({ readOptions, calibration, seed, settings }: Study): string =>
    JSON.stringify([readOptions, calibration, seed, settings]);
  if (modelOf(study.study) !== modelOf(run.study))
    throw new Error('The study’s settings have changed since this run. Make the change on its latest result.');
  const known = (values: object, keys: object): object =>
    Object.fromEntries(Object.entries(values).filter(([key]) => key in keys));
  const { scenarios, robustness, draws, ...settings } = parse(study.text);
  const inputs = Object.fromEntries(
    Object.entries(run.study.inputs).map(([role, { dataset, version }]) => [role, { dataset, version }]),
  );
  const [lanes, compare] = [`${name}.lanes`, `${name}.compare`];
  await putDataset(lanes, [{ name: 'lanes.geojson', artifact: geojson }]);
  await putDataset(
    compare,
    run.files.filter((file) => file.name === 'plan.geojson'),
  );
  const file = {
    ...known(settings, STUDIES.evaluate.settings),
    settle: settings.settle,
    study: 'evaluate',
    // As the plan's own figures are.
    ...(settings.study === 'plan' && settings.method === 'paper' && { model: 'paper' }),
    name,
    assume: run.study.assumptions,
    inputs: { ...known(inputs, STUDIES.evaluate.inputs), lanes, compare },
  };
  await post('/v1/studies', stringify(file));
  await goToRunOf(name);
}
