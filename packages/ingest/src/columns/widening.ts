import type { FieldType, IncomingField } from '@almagest/formats';

/** Each type holds the values of those before it. */
const WIDENINGS: readonly (readonly FieldType[])[] = [
  ['short', 'int', 'long'],
  ['short', 'int', 'double'],
  ['float', 'double'],
  ['date', 'timestamp'],
];

/** The type of the same kind that holds values of both, if there is one. */
export function widerType(a: FieldType, b: FieldType): FieldType | undefined {
  if (a === b) return a;
  const wider = WIDENINGS.find((types) => types.includes(a) && types.includes(b))?.findLast(
    (type) => type === a || type === b,
  );
  return (
    wider ??
    ([a, b].every((type) => ['short', 'int', 'float'].includes(type)) ? 'double' : undefined)
  );
}

/** The first column, with a type that holds the second's values too: text, if no other does. */
export function widen<F extends IncomingField>(a: F, b: IncomingField): F {
  if (b.blank) return a;
  if (a.blank) return { ...a, type: b.type, unicode: b.unicode, blank: false };
  return {
    ...a,
    type: widerType(a.type, b.type) ?? 'text',
    unicode: a.unicode || b.unicode,
    arraysize: a.arraysize === b.arraysize ? a.arraysize : undefined,
  };
}
