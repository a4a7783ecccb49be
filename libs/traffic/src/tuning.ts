/** How a solver shares its effort between finding routes and balancing them. Any tuning reaches the same gap. */
export interface Tuning {
  /** While rounds gain little, each balances the known routes only until this share of its gap is left. */
  loosestReduction: number;
  /** A new route must save a pair this share of what the average pair so far has paid in excess. */
  worthAdding: number;
  /** Near the equilibrium, each sweep's shifts of flow are carried on by this share (Nesterov 1983). */
  momentum: number;
  /** After each sweep, the moves that were far from balanced get this many more turns. */
  extraTurns: number;
  sweepsAModeSweep: number;
  /** A warm start's own routes are balanced before any search for others. */
  balancesStart: boolean;
}

/** For costs that rise gently, and gaps down to the limit of precision. */
export const FOR_SMOOTH_COSTS: Tuning = {
  loosestReduction: 0,
  worthAdding: 0.2,
  momentum: 0,
  extraTurns: 4,
  sweepsAModeSweep: 3,
  balancesStart: false,
};

/** Where many pairs share links that are past capacity, each can shift only as others make room, and balancing is slow. */
export const FOR_QUEUES: Tuning = {
  loosestReduction: 0.1,
  worthAdding: 1,
  momentum: 0.8,
  extraTurns: 2,
  sweepsAModeSweep: 2,
  balancesStart: true,
};
