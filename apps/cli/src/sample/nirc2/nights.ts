import type { SkyPosition } from './pointing';
import { Random } from './random';
import { PROPRIETARY_SETUPS, randomSetup, TUTORIAL_SETUPS, type Setups } from './setups';

const DAY = 86_400_000;
const FIRST_NIGHT = Date.UTC(2002, 0, 15);
const LAST_NIGHT = Date.UTC(2023, 11, 15);
const USUAL_FRAMES = 160;

export interface Program {
  readonly id: string;
  readonly institution: string;
  readonly title: string;
}

export interface Target extends SkyPosition {
  /** Without one, it is named after its position. */
  readonly name?: string;
  /** In seconds after 00:00 UT. */
  readonly notBefore?: number;
  /** Of the frames' y axis, in degrees east of north. */
  readonly positionAngle?: number;
  /** Whether its frames have products. */
  readonly isReduced?: boolean;
}

export interface Night {
  /** 00:00 UT, in milliseconds. */
  readonly start: number;
  readonly frames: number;
  readonly semester: string;
  readonly program: Program;
  /** Observed in this order, each as soon as it may be. Others fill the rest of the night. */
  readonly targets: readonly Target[];
  readonly setups: Setups;
  /** What the observers did not take: any flats, or darks for their last target. */
  readonly lacks: 'flats' | 'darks' | undefined;
  readonly isProprietary: boolean;
  /** Whether the sample has files for its frames. */
  readonly hasFiles: boolean;
  readonly hasLaser: boolean;
  readonly hasWeatherLog: boolean;
  readonly seeing: number;
  readonly temperature: number;
  readonly humidity: number;
}

/**
 * The night, the program and the field that KOA's tutorial asks for. The targets around the
 * field's centre lie inside some of the tutorial's cone, box and polygon, and outside others.
 */
const TUTORIAL_NIGHT = Date.UTC(2014, 8, 6);
const TUTORIAL_PROGRAM = { night: Date.UTC(2008, 9, 9), id: 'N153N2' };
export const TUTORIAL_FIELD = { ra: 238, dec: 27.6 };
const TUTORIAL_TARGETS: readonly Target[] = [
  { ra: 238.004, dec: 27.603, positionAngle: 0, isReduced: true },
  { ra: 238.1, dec: 27.95 },
  { ra: 238.46, dec: 28.06 },
  { ra: 237.46, dec: 27.58 },
  // A real star, HIP 114189, so that a search by name finds frames. Its images are synthetic too.
  {
    name: 'HR 8799',
    ra: 346.8696,
    dec: 21.1343,
    notBefore: 34_200,
    positionAngle: 30,
    isReduced: true,
  },
];

const PARTNERS = [
  ['N', 'NASA'],
  ['C', 'CIT'],
  ['U', 'UC'],
  ['H', 'UH'],
  ['K', 'KECK'],
] as const;

const TOPICS = [
  'orbits of nearby binaries',
  'companions of young stars',
  'discs around forming stars',
  'stellar motions in dense clusters',
  'hosts of transiting planets',
  'lensed quasars',
  'nuclei of merging galaxies',
] as const;

/** After all others, and outside the tutorial's searches. */
const PROPRIETARY_NIGHTS = [
  { start: Date.UTC(2024, 0, 10), id: 'P001N2', ra: 83.82, dec: -5.39, lacks: undefined },
  { start: Date.UTC(2024, 0, 11), id: 'P002N2', ra: 56.75, dec: 24.12, lacks: 'darks' },
] as const;
const FRAMES_A_PROPRIETARY_NIGHT = 12;
export const PROPRIETARY_FRAMES = PROPRIETARY_NIGHTS.length * FRAMES_A_PROPRIETARY_NIGHT;

/** Nights, in order, that have this many public frames in all; then the proprietary ones. */
export function* planNights(frames: number): Generator<Night> {
  const random = new Random(20_010_820);
  const span = (LAST_NIGHT - FIRST_NIGHT) / DAY;
  const count = Math.min(span, Math.max(0, Math.round(frames / USUAL_FRAMES) - 2));
  const others = Array.from(
    { length: count },
    (_, i) => FIRST_NIGHT + DAY * Math.floor(((i + random.next()) * span) / count),
  );
  const starts = [...new Set([TUTORIAL_NIGHT, TUTORIAL_PROGRAM.night, ...others])].sort(
    (a, b) => a - b,
  );
  const shares = starts.map((start) => (start === TUTORIAL_NIGHT ? 1.4 : random.between(0.5, 1.5)));

  let [framesLeft, sharesLeft] = [frames, shares.reduce((sum, share) => sum + share)];
  let program = newProgram(random);
  for (const [index, start] of starts.entries()) {
    const share = shares[index] ?? 0;
    const tonight =
      index === starts.length - 1 ? framesLeft : Math.round((framesLeft * share) / sharesLeft);
    [framesLeft, sharesLeft] = [framesLeft - tonight, sharesLeft - share];
    if (random.chance(0.7)) program = newProgram(random);
    if (start === TUTORIAL_PROGRAM.night)
      program = { ...program, id: TUTORIAL_PROGRAM.id, institution: 'NASA' };
    yield newNight(start, tonight, program, random);
  }
  for (const { start, id, ra, dec, lacks } of PROPRIETARY_NIGHTS) {
    const night = newNight(
      start,
      FRAMES_A_PROPRIETARY_NIGHT,
      { ...newProgram(random), id },
      random,
    );
    yield {
      ...night,
      targets: [{ ra, dec, isReduced: true }],
      setups: PROPRIETARY_SETUPS,
      lacks,
      isProprietary: true,
      hasFiles: true,
    };
  }
}

export function nightsWithFiles(frames: number): Night[] {
  return [...planNights(frames)].filter(({ hasFiles }) => hasFiles);
}

function newNight(start: number, frames: number, program: Program, random: Random): Night {
  const night: Night = {
    start,
    frames,
    semester: semesterOf(new Date(start)),
    program,
    targets: [],
    setups: [randomSetup(random), randomSetup(random), randomSetup(random)],
    lacks: random.chance(0.2) ? random.pick(['flats', 'darks'] as const) : undefined,
    isProprietary: false,
    hasFiles: false,
    hasLaser: start > Date.UTC(2005, 0, 1) && random.chance(0.35),
    hasWeatherLog: random.chance(0.7),
    seeing: random.between(0.35, 1.2),
    temperature: random.between(-3, 6),
    humidity: random.between(4, 60),
  };
  if (start !== TUTORIAL_NIGHT) return night;
  return {
    ...night,
    program: { ...program, id: 'U427N2', institution: 'UC' },
    targets: TUTORIAL_TARGETS,
    setups: TUTORIAL_SETUPS,
    lacks: undefined,
    hasFiles: true,
    hasWeatherLog: false,
  };
}

function newProgram(random: Random): Program {
  const [letter, institution] = random.pick(PARTNERS);
  return {
    id: `${letter}${random.whole(200, 499)}N2`,
    institution,
    title: `Synthetic program: ${random.pick(TOPICS)}`,
  };
}

/** Semester A runs from February to July. */
function semesterOf(date: Date): string {
  const [year, month] = [date.getUTCFullYear(), date.getUTCMonth() + 1];
  return month === 1 ? `${year - 1}B` : `${year}${month < 8 ? 'A' : 'B'}`;
}
