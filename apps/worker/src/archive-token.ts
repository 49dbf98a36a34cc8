/** Injects the process's `Archive`. */
export const ARCHIVE = Symbol('archive');
