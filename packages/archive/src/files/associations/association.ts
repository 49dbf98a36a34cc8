import type { Caller } from '../../access/caller';
import type { CalibrationRole } from '../../catalog/association-rules';
import type { ArchivedFile } from '../archived-file';
import type { FileTable } from '../file-keys';
import type { RowReader } from './calibration-search';

export interface Wanted {
  readonly calibrations: boolean;
  readonly products: boolean;
}

/** What a visible row names. */
export interface RelatedFile {
  /** As its row has it. */
  readonly value: string;
  readonly path: string;
  /** Undefined if the archive lacks it. */
  readonly file: ArchivedFile | undefined;
}

export interface Calibration extends RelatedFile {
  readonly kind: string;
  readonly role: CalibrationRole;
  /** From the frame. Negative if it was taken earlier. */
  readonly days: number;
  /** The path of the frame's calibration that needs this one, as a flat needs a dark. `days` then counts from that. */
  readonly through?: string | undefined;
}

export interface Product extends RelatedFile {
  readonly table: FileTable;
}

/** What belongs to a frame's row. */
export interface Related {
  /** By kind, and in each kind the nearest first. Those that only its calibrations need come last. */
  readonly calibrations: readonly Calibration[];
  /** The kinds that the rules ask for, and of which the caller may see no suitable row. */
  readonly unmatched: readonly Pick<Calibration, 'kind' | 'role' | 'through'>[];
  readonly products: readonly Product[];
}

export interface Association extends Related {
  readonly frame: ArchivedFile;
}

/** For whom, and within which limits, associations are looked for. */
export interface Asking {
  readonly caller: Caller;
  readonly signal: AbortSignal;
  readonly read: RowReader;
  readonly maxPairs: number;
}
