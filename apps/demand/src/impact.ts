import type { ImpactReport } from '@modeshare/contracts';
import * as impact from '@modeshare/impact';
import { step, type Artifact } from '@modeshare/service';

interface Request {
  panel: Artifact<impact.ImpactPanel>;
  weather?: Artifact<impact.WeatherReadings>;
  options: impact.ImpactOptions;
}

export const estimateImpact = step(async ({ panel, weather, options }: Request, { store, notify }) => {
  const counts = await store.read(panel);
  const { figures, notices } = impact.estimateImpact(
    weather ? impact.withWeather(counts, await store.read(weather)) : counts,
    options,
  );
  notify(notices);
  const { events, byCohort, byUnit } = figures;
  const numbers = <Key extends string>(rows: Record<NoInfer<Key>, number>[], key: Key): Float64Array =>
    Float64Array.from(rows, (row) => row[key]);
  const effects = (rows: typeof events | typeof byCohort | typeof byUnit): Record<string, Float64Array> => ({
    observations: numbers(rows, 'observations'),
    estimate: numbers(rows, 'estimate'),
    std_error: numbers(rows, 'stdError'),
    lower_95: numbers(rows, 'lower'),
    upper_95: numbers(rows, 'upper'),
  });
  return {
    report: await store.write<ImpactReport>({ kind: 'impact', figures, leftOut: impact.leftOutRows(figures.leftOut) }),
    events: await store.writeTable({
      from: numbers(events, 'from'),
      to: numbers(events, 'to'),
      units: numbers(events, 'units'),
      ...effects(events),
    }),
    cohorts: await store.writeTable({
      opened: byCohort.map(({ opened }) => opened),
      units: numbers(byCohort, 'units'),
      ...effects(byCohort),
    }),
    units: await store.writeTable({
      unit: byUnit.map(({ unit }) => unit),
      opened: byUnit.map(({ opened }) => opened),
      ...effects(byUnit),
    }),
  };
});
