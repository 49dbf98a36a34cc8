import { invalid, quoted, type PublishedTable } from '@almagest/archive';
import { FRAME_NAMES, ICRS, readFrameName, type PositionUnit } from '@almagest/sky';
import type { Descriptor } from './descriptor';

/** The command's options --position-unit and --frame. */
export interface PositionOptions {
  readonly positionUnit?: PositionUnit | undefined;
  readonly frame?: string | undefined;
}

/** The options override the descriptor's entries. */
export function withPositionOptions(descriptor: Descriptor, options: PositionOptions): Descriptor {
  return {
    ...descriptor,
    position_unit: options.positionUnit ?? descriptor.position_unit,
    frame: frameIn(options) ?? descriptor.frame,
  };
}

/** Added rows are read as the table's first ones were, so an option may only repeat that. */
export function requireSameReading({ layout }: PublishedTable, options: PositionOptions): void {
  const { unit = 'degrees', frame = ICRS } = layout?.positionSource ?? {};
  if ((options.positionUnit ?? unit) !== unit || (frameIn(options) ?? frame) !== frame)
    throw invalid(
      `The table's position is read as ${frame} ${unit}, and so is that of added rows. To change it, load all rows with --replace.`,
    );
}

function frameIn({ frame }: PositionOptions): string | undefined {
  const name = frame && readFrameName(frame);
  if (frame !== undefined && !name)
    throw invalid(`--frame must be ${FRAME_NAMES}, and not ${quoted(frame)}.`);
  return name;
}
