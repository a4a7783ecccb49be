import { lengthOf, type DrawnLine } from '@modeshare/city';
import { InputError, someOf, warning, type Notice } from '@modeshare/diagnostics';
import { assuming } from './assumptions.js';
import type { Model } from './model/model.js';
import { laneObstacle } from './model/road-space.js';
import { networkOf, REACH_M, streetsUnder, type Network } from './model/streets-under.js';

/** The streets that a user's lines mean, in order. What cannot be built is left out, with a warning. */
export function matchLanes(model: Model, drawn: DrawnLine[]): { lanes: number[]; notices: Notice[] } {
  const { streets } = model;
  const { streets: matched, strayM } = streetMatcher(model)(drawn);
  if (drawn.length > 0 && matched.length === 0) {
    throw new InputError(
      `None of the lanes runs along a street of the network, within ${REACH_M} m and for at least half of the way ` +
        'from one junction to the next. Are they of the same place, and in the projection that the file declares?',
    );
  }

  const assume = assuming(model.overrides);
  const obstacles = matched.map((s) => laneObstacle(streets[s], model.driving.carriageways[s], assume));
  const notices = [...new Set(obstacles)].flatMap((obstacle) => {
    const refused = matched.filter((_, i) => obstacles[i] === obstacle);
    const names = someOf([...new Set(refused.map((s) => streets[s].name || `street ${streets[s].id}`))]);
    const message = `${km(lengthOf(streets, refused))} of the lanes are left out, where the street ${obstacle}: ${names}.`;
    return obstacle ? [warning('lanes-refused', message)] : [];
  });
  if (strayM > REACH_M) {
    const message = `${km(strayM)} of the lanes are left out, as they lie along no street, or along less than half of one.`;
    notices.push(warning('lanes-unmatched', message));
  }
  return { lanes: matched.filter((_, i) => !obstacles[i]), notices };
}

/** For streets that a caller names by their positions. */
export function checkLanes({ streets, driving, overrides }: Model, lanes: number[]): void {
  if (new Set(lanes).size < lanes.length) throw new InputError('A street is listed twice.');
  for (const s of lanes) {
    const obstacle = streets[s]
      ? laneObstacle(streets[s], driving.carriageways[s], assuming(overrides))
      : 'is not in the network';
    if (obstacle) throw new InputError(`Street ${s} ${obstacle}.`);
  }
}

/** Finds the streets, in order, that some lines stand for or are drawn over, and the length that is over none. */
export function streetMatcher({ streets }: Model): (drawn: DrawnLine[]) => { streets: number[]; strayM: number } {
  const byId = new Map(streets.map((street, s) => [`${street.id} ${street.line}`, s]));
  let network: Network | undefined;
  return (drawn) => {
    const named = drawn.flatMap(({ id, line }) => byId.get(`${id} ${line}`) ?? []);
    const freehand = drawn.filter(({ id, line }) => !byId.has(`${id} ${line}`));
    const { under, strayM } =
      freehand.length > 0 ? streetsUnder((network ??= networkOf(streets)), freehand) : { under: [], strayM: 0 };
    return { streets: [...new Set([...named, ...under])].sort((a, b) => a - b), strayM };
  };
}

function km(metres: number): string {
  return `${(metres / 1000).toFixed(2)} km`;
}
