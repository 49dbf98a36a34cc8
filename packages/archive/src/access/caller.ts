export interface User {
  readonly name: string;
  /** The user sees these programs' rows during their proprietary period. */
  readonly programs: readonly string[];
  /** Those of the programs whose members the user chooses. */
  readonly piOf: readonly string[];
  /** May watch the service and abort anybody's query. It shows no further rows. */
  readonly isOperator: boolean;
  /** Sees all proprietary rows, also those of no program. */
  readonly isStaff: boolean;
}

/** Who asks, and where. */
export interface Caller {
  /** Absent for an anonymous caller. */
  readonly user?: User | undefined;
  /** Whom limits count against. A job's query has none, since the job has had its turn. */
  readonly quotaKey?: string | undefined;
  /** The address of the whole service as the caller reaches it, for links. */
  readonly serviceUrl: string;
}
