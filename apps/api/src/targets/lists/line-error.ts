/** Why a line gives no target. */
export class LineError extends Error {}
