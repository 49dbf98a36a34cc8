// What the routes for taking a result home give the portal.

/** A file that is written and ready to be fetched. */
export interface PreparedFile {
  /** From the root of the service. */
  readonly path: string;
  readonly size: number;
}

/** A prepared file that needs no credentials. */
export interface PreparedLink extends PreparedFile {
  readonly expiresAt: string;
}
