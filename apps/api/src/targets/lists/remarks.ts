// What people write after a name, which is no part of it.

import type { Target } from './target';

/** As in `NGC 5128 (Cen A)`, `M 31 10 min`, `M42 - Orion Nebula`. */
const REMARK = / \(.*\)$|(?<=\d) \d+ ?(min|sec|s|hr?)$|(?<=\d(?: ?[a-h])?)( [-–—]|:) \D+$/;

/** As in `tau Ceti 3.5` and `GJ 876 V=10.2`. In `3C 454.3`, the number is the name's own. */
export const MAGNITUDE = /(?:(?<=\d|\S \S+) \d\d?\.\d\d?| [a-z]{1,4} ?= ?[+-]?\d\d?\.?\d*)$/i;

/** The label keeps the remark. */
export function withoutRemark(target: Target): Target {
  const name = target.name?.replace(MAGNITUDE, '').replace(REMARK, '');
  return name ? { ...target, name } : target;
}
