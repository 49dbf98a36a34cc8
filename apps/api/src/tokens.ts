/** Nest's name for the `Config`, which is no class. */
export const CONFIG = Symbol('config');
