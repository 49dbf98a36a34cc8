const NAME_POSITION =
  'A descriptor can say what to use: "headers: {position: [RA, DEC]}", or "wcs".';
const NAME_TIME = 'A descriptor can say what to use: "headers: {time: [DATE-OBS, UT]}".';

/** What can be wrong with a header, and what settles it. */
export const REMARKS = {
  noPosition: ['No position', NAME_POSITION],
  placeholder: ['A position that is impossible or a placeholder was passed over', ''],
  unusableWcs: ['A WCS could not be used', ''],
  roughWcs: ['A WCS was used only in part', ''],
  positionConflict: ['The header gives positions that disagree', NAME_POSITION],
  unitInDoubt: [
    'A right ascension without a unit was read as degrees, although none passes 24',
    'Settle it with --position-unit degrees, hours or radians.',
  ],
  unitConflict: [
    "A right ascension's unit is not the one that its comment gives",
    'Settle it with --position-unit degrees, hours or radians.',
  ],
  frameInDoubt: [
    'The frame or equinox is in doubt',
    'Settle it with --frame, as in --frame J2000, B1950, galactic or apparent.',
  ],
  statedMissing: ['The keywords that the descriptor names are missing or unreadable', ''],
  noTime: ['No time', NAME_TIME],
  dateOnly: ['A date has no time of day, and is stored as midnight', NAME_TIME],
  unreadableTime: ['A date or time that is unreadable or a placeholder was passed over', ''],
  dateInDoubt: [
    'A date can be read in several ways',
    '--date-order dmy or mdy settles the order. For the century, a descriptor can name another keyword: "headers: {time: [MJD]}".',
  ],
  timeConflict: ['The header gives times that disagree', NAME_TIME],
  notStart: ['A time is that of the middle or the end of the exposure', NAME_TIME],
  scaleInDoubt: [
    'The time scale is unknown, and was taken for UTC',
    'A descriptor can state it: "headers: {timescale: TAI}", or a zone such as UTC-5.',
  ],
  unread: [
    'A name does not end in .fits, .fit, .fts or .fz, perhaps with .gz, so nothing was read',
    'Name such a file on the command line. If it is packed with anything but gzip, unpack it first.',
  ],
  linkedFolder: [
    'A link to a folder was not followed',
    'Name the folder that it leads to as a source too.',
  ],
  linkedFile: [
    'A link leads out of the root, so its file is not served',
    'Name the folder that it leads to as the source instead.',
  ],
  damaged: [
    'A file is cut short or damaged',
    'If it is still being copied, the next run reads it again.',
  ],
  misfit: ["A value is not of its column's type, and was left out", ''],
} as const satisfies Record<string, readonly [heading: string, remedy: string]>;

/** Something that the operator should know about one file. */
export interface Remark {
  readonly kind: keyof typeof REMARKS;
  /** The keywords and values, and what was done with them. */
  readonly detail: string;
}

export type OnRemark = (kind: Remark['kind'], detail: string) => void;
