import { seededStream } from '@modeshare/numerics';
import { messageOf } from '@modeshare/service';
import { KILLS, KINDS, type Kind } from './kills.js';
import type { Ledger } from './ledger.js';
import { Rig } from './rig.js';
import { tryKill, type Trial } from './trial.js';
import { bootstrap, plan } from './workloads.js';

const PLAN_SHARE = 0.1;
/** Each try at a kill has data of its own. */
const MAX_TRIES = 10;

export interface Kill extends Trial {
  recoverySeconds: number;
  /** Earlier tries, whose runs ended before the kill landed. */
  misses: number;
  ledger: Ledger;
}

/** Lands one kill in mid-run, with more tries if the run ends first. */
export async function landKill(rig: Rig, calm: Rig, trialOf: (tries: number) => Trial): Promise<Kill> {
  for (let misses = 0; misses < MAX_TRIES; misses++) {
    const trial = trialOf(misses);
    const { recoverySeconds, ledger } = await tryKill(rig, calm, trial);
    if (recoverySeconds) return { ...trial, recoverySeconds, misses, ledger };
  }
  throw new Error(`In ${MAX_TRIES} tries, the run always ended before the kill.`);
}

/**
 * Kills of each kind by turns, on one store with a single server and one with three, side by side. A failure leaves a
 * store in no known state, so a new one takes its place.
 */
export async function campaign(
  count: number,
  seed: number,
): Promise<{ kills: Kill[]; failures: string[]; natsVersion: string }> {
  const kills: Kill[] = [];
  const failures: string[] = [];
  const calm = await Rig.start();
  const { natsVersion } = calm;

  /** Takes numbers from the list until it is empty, or one fails. */
  const killOnNewRig = async (natsServers: 1 | 3, numbers: number[]): Promise<void> => {
    const rig = await Rig.start({ natsServers, replicas: { gateway: 2, demand: 2, optimiser: 2 } });
    let doing = '';
    try {
      for (let number = numbers.shift(); number !== undefined; number = numbers.shift()) {
        const [kind, firstStream] = [kindOf(number), number * MAX_TRIES];
        doing = `Kill ${number + 1} (${kind})`;
        const kill = await landKill(rig, calm, (tries) => drawTrial(kind, seed, firstStream + tries));
        kills.push(kill);
        console.error(`${doing}, ${kill.workload.name}: ${kill.recoverySeconds.toFixed(1)} s`);
      }
      doing = 'The last audit';
      for (const { ledger } of kills) if (ledger.rig === rig) await ledger.audit();
    } catch (error) {
      failures.push(`${doing}: ${messageOf(error).split('\n')[0]}`);
      console.error(doing, error, ...rig.processes.map(({ name, log }) => `\n${name}:\n${log.slice(-20).join('\n')}`));
    } finally {
      await rig.stop();
    }
  };
  const killOn = async (natsServers: 1 | 3): Promise<void> => {
    const numbers = [...Array(count).keys()].filter((number) => KILLS[kindOf(number)].natsServers === natsServers);
    while (numbers.length > 0) await killOnNewRig(natsServers, numbers);
  };
  await Promise.all([killOn(1), killOn(3)]).finally(() => calm.stop());
  return { kills, failures, natsVersion };
}

function kindOf(number: number): Kind {
  return KINDS[number % KINDS.length];
}

function drawTrial(kind: Kind, campaignSeed: number, stream: number): Trial {
  const random = seededStream(campaignSeed, stream);
  const seed = Math.floor(random() * 2 ** 32);
  return { kind, seed, workload: (random() < PLAN_SHARE ? plan : bootstrap)(seed), registered: random() < 0.5 };
}
