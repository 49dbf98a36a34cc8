/** Why a text is no position, in words for the person who wrote it. */
export class PositionError extends Error {
  override readonly name = 'PositionError';
}

export const EXAMPLES = 'Write a position like 238.0 27.6 or 15:52:00 +27:36:00.';
