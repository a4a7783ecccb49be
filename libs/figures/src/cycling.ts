export interface BeforeAndAfter<T> {
  before: T;
  after: T;
}

/** Who changes mode, in the OD file's trips. The fall in drivers is `cyclistsFromDriving` + `driversToOtherModes`. */
export interface ModeShift {
  cyclistsFromDriving: number;
  /** From walking, public transport and lifts. */
  cyclistsFromOtherModes: number;
  /** Those whom slower roads turn to walking, public transport or lifts; below 0 where roads get quicker. */
  driversToOtherModes: number;
  /** The change in drivers, in per cent, if every drive took 1% longer. */
  drivingTimeElasticity: number;
}

/** Levels of traffic stress run from 1 to 4, and 1 and 2 are low. */
export interface StressFigures {
  /** The kilometres of street at each level. */
  kmByLevel: BeforeAndAfter<number[]>;
  /** The share of all trips that could be cycled at low stress, with little detour. */
  lowStressTrips: BeforeAndAfter<number>;
}

/** How much of one treatment a scheme has: the length of its streets, or for filters and crossings their number. */
export interface TreatmentRow {
  treatment: string;
  lengthKm?: number;
  places?: number;
}

/** The routes of the cyclists between two zones. */
export interface DesireLineRoutes {
  /** Its position among the map's pairs. */
  pair: number;
  cyclists: BeforeAndAfter<number>;
  /** The mean length and time of their rides, on the network. */
  km: BeforeAndAfter<number>;
  minutes: BeforeAndAfter<number>;
  /** A street's position and the share of them who ride along it, and so on. Shares under 2% are left out. */
  streets: BeforeAndAfter<number[]>;
}

/** How well some counts of cyclists are met. One busy site would rule a plain R², so these go by ranks and logarithms. */
export interface CycleCountFit {
  sites: number;
  /** Spearman's. Absent with under three sites, or where all have one value. */
  rankCorrelation?: number;
  /** The factor by which half of the sites are missed by less. */
  medianFactor: number;
  gehUnder5: number;
}

export interface CycleValidation {
  /** Counted cyclists in the peak hour for each modelled one: the OD file has neither every trip nor only that hour's. */
  expansionFactor: number;
  /** The fitted sites: by the model, with the published weights, and each by a fit that never saw it. */
  fitted?: CycleCountFit;
  prior?: CycleCountFit;
  crossValidated?: CycleCountFit;
  /** The same cross-validation of the paper's one route a journey. */
  paper?: CycleCountFit;
  /** The sites of --check-counts. */
  checked?: CycleCountFit;
}
