/** How long work is followed and stopped. */
export interface Progress {
  readonly onStep: (step: string) => void;
  readonly signal: AbortSignal;
}
