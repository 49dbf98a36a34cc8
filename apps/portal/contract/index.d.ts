// What the API's /api routes give the portal. Both sides compile against this file.
import type { DataType } from '@almagest/adql';

export interface Contact {
  readonly name?: string | undefined;
  readonly email?: string | undefined;
}

export interface Licence {
  readonly name: string;
  readonly url?: string | undefined;
}

export interface Site {
  readonly name: string;
  readonly description: string;
  /** Plain text, with blank lines between its paragraphs. */
  readonly about?: string | undefined;
  readonly notice?: string | undefined;
  readonly contact?: Contact | undefined;
  readonly licence?: Licence | undefined;
  readonly acknowledgement?: string | undefined;
  /** Its address, from the root of the service. */
  readonly logo?: string | undefined;
  readonly maxFiles: number;
  readonly formats: readonly { readonly name: string; readonly extension: string }[];
}

export interface ColumnInfo {
  readonly name: string;
  readonly type: DataType;
  readonly unit?: string | undefined;
  readonly ucd?: string | undefined;
  readonly description?: string | undefined;
  readonly principal?: boolean | undefined;
  readonly indexed?: boolean | undefined;
  /** For numbers that are dates: the Julian date from which they count. */
  readonly julianOrigin?: number | undefined;
}

export interface TimeColumn {
  readonly name: string;
  /** The column with the end of what begins at that time. */
  readonly end: string | undefined;
}

/** What can come with a table's frames: the values of the parameter WITH. */
export type Companion = 'calibrations' | 'products';

/** Of a table whose rows name files. */
export interface TableFiles {
  /** The file column, or ObsCore's column of IDs. */
  readonly column: string;
  /** This and a file's escaped path make its DataLink ID. */
  readonly idPrefix: string;
  /** They are all in another archive, and so have no ZIP and no cutouts. */
  readonly areLinks: boolean;
  /** Those for which the table has rules. */
  readonly companions: readonly Companion[];
}

export interface TableInfo {
  /** As a query writes it. */
  readonly listedAs: string;
  readonly schema: string;
  readonly name: string;
  readonly description: string | undefined;
  /** Unknown for a view, and withheld where there are hidden rows. */
  readonly rowCount: number | undefined;
  readonly isEstimate: boolean;
  readonly hasEmbargo: boolean;
  readonly position: readonly [ra: string, dec: string] | undefined;
  /** The likeliest first. */
  readonly timeColumns: readonly TimeColumn[];
  readonly programColumn: string | undefined;
  readonly footprintColumn?: string | undefined;
  readonly fileColumn: string | undefined;
  readonly files?: TableFiles | undefined;
  readonly columns: readonly ColumnInfo[];
  readonly examples: readonly { readonly name: string; readonly query: string }[];
}

export interface TableList {
  readonly tables: readonly TableInfo[];
  readonly defaultSchema: string;
}

export interface JobInfo {
  readonly id: string;
  readonly phase: 'PENDING' | 'QUEUED' | 'EXECUTING' | 'COMPLETED' | 'ERROR' | 'ABORTED';
  /** It is EXECUTING, but its worker has not reported for too long. */
  readonly isStalled: boolean;
  readonly runId: string | null;
  /** Null for a job that was started without signing in. */
  readonly owner: string | null;
  /** Its MAXREC, as it was sent. */
  readonly maxRows: string | null;
  readonly query: string;
  /** In a list, a long query is cut. */
  readonly isCut: boolean;
  readonly uploads: readonly string[];
  readonly createdAt: string;
  readonly seconds: number | null;
  readonly destroyAt: string;
  readonly rowCount: number;
  readonly overflowed: boolean;
  readonly error: string | null;
}

export interface JobDetails extends JobInfo {
  readonly columns: readonly ColumnInfo[];
  readonly position: readonly [ra: string, dec: string] | undefined;
  /** The result's column with each row's outline on the sky: a polygon, a circle, or text in STC-S. */
  readonly footprint?: string | undefined;
  /** The result's column that names files, and their table. */
  readonly files: { readonly column: string; readonly table: string } | undefined;
  /** Further columns that name files. */
  readonly moreFiles?: readonly { readonly column: string; readonly table: string }[] | undefined;
  /** Those of the site and of the tables that the job read. */
  readonly terms?: Pick<Site, 'licence' | 'acknowledgement'> | undefined;
}

export interface ResolvedName {
  readonly ra: number;
  readonly dec: number;
  /** A table's name, or Sesame. */
  readonly source: string;
  /** The table gives it only to the arcminute. */
  readonly isRounded?: true | undefined;
  /** It is where the telescope pointed for a frame, which may be off the object. */
  readonly isPointing?: true | undefined;
  /** If other rows of that name lie elsewhere: how many, and the farthest one's distance in degrees. */
  readonly elsewhere?: { readonly rows: number; readonly degrees: number } | undefined;
}

export interface SelectedFile {
  readonly path: string;
  readonly url: string;
  /** In bytes. It is 0 for a file in another archive. */
  readonly size: number;
  /** Its address in another archive, to which `url` leads. */
  readonly link?: string | undefined;
}

/** What a table's rules give one frame. */
export interface FrameAssociations {
  /** The frame's path. */
  readonly frame: string;
  /** By kind, and in each kind the nearest first. */
  readonly calibrations: readonly (SelectedFile & {
    readonly kind: string;
    readonly role: 'dark' | 'flat' | 'bias' | 'calibration';
    /** Negative if it was taken before the frame. */
    readonly days: number;
    /** The path of the frame's calibration that needs it, as a flat needs a dark. `days` then counts from that. */
    readonly through?: string | undefined;
  })[];
  readonly products: readonly (SelectedFile & { readonly table: string })[];
  /** The kinds of calibration that it should have, and of which no file was found. */
  readonly notFound: readonly string[];
}

export interface FileSelection {
  readonly files: readonly SelectedFile[];
  /** With the parameter WITH: one for each frame that was found. */
  readonly associations?: readonly FrameAssociations[];
  readonly missing: readonly string[];
  /** What was assumed in reading the query's uploads, if anything was. */
  readonly notes?: readonly string[];
}
