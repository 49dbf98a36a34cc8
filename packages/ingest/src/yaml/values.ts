import { quoted } from '@almagest/archive';
import { z } from 'zod';
import { hints } from './json-schema';

// Schemas for the kinds of value in a descriptor. They read YAML whose scalars are all text and
// whose mappings are Maps. Each is told its place, and so its errors say where the fault is.

/** How a message refers to a value. A function is given the keys that lead to the value. */
type Place = string | ((path: readonly PropertyKey[]) => string);

function describe(place: Place, path: readonly PropertyKey[] = []): string {
  return typeof place === 'string' ? place : place(path);
}

export function text(place: Place): z.ZodString {
  return z.string({ error: ({ path }) => `${describe(place, path)} must be text` });
}

/** The text of an entry that must be there and must not be empty. Its message names the entry's key. */
export function requiredText(parent: string): z.ZodType<string> {
  return z
    .string({
      error: ({ input, path = [] }) => {
        const key = String(path.at(-1));
        const isMissing = input === undefined || input === '';
        return isMissing ? `${parent} needs a ${key}` : `The ${key} of ${parent} must be text`;
      },
    })
    .min(1);
}

/** One column or a list of them; `none` is an empty list. */
export function columnList(place: string): z.ZodType<string[] | undefined> {
  return listOf(text(`Each column in ${place}`)).optional();
}

/** One item or a list of them; `none` is an empty list. */
export function listOf<Item>(item: z.ZodType<Item>): z.ZodType<Item[]> {
  const toList = (node: unknown): unknown =>
    node === 'none' || node === '' || node === null ? [] : Array.isArray(node) ? node : [node];
  const list = z.array(item);
  hints.add(list, { acceptsOne: true });
  return z.preprocess(toList, list);
}

/** One of a few words. */
export function oneOf<const Word extends string>(
  place: string,
  words: readonly Word[],
): z.ZodType<Word> {
  return z.enum(words, `${place} must be one of ${words.join(', ')}`);
}

export function flag(place: string): z.ZodType<boolean> {
  return text(place)
    .refine((word) => /^(true|false|yes|no)$/i.test(word), `${place} must be true or false`)
    .transform((word) => /^(true|yes)$/i.test(word));
}

/** A mapping in the order in which it is written. With `keys`, it may have no others. */
export function mappingOf<Value>(
  place: Place,
  value: z.ZodType<Value>,
  keys?: readonly string[],
): z.ZodType<Map<string, Value>> {
  const key = z.string().refine((name) => keys?.includes(name) ?? true, {
    error: ({ input, path = [] }) =>
      `${describe(place, path.slice(0, -1))} has the unknown entry ${quoted(String(input))}. It can have ${keys?.join(', ') ?? ''}${/[\s.A-Z]/.test(String(input)) ? '. Within braces, a text with a comma needs quotes' : ''}`,
  });
  const map = z.map(key, value, {
    error: ({ path }) => `${describe(place, path)} must be a mapping`,
  });
  hints.add(map, { keys });
  return z.preprocess(withTextKeys, map);
}

/** A heading with nothing under it is an empty mapping. */
function withTextKeys(node: unknown): unknown {
  if (node === null || node === '') return new Map();
  if (!(node instanceof Map)) return node;
  return new Map([...(node as Map<unknown, unknown>)].map(([key, value]) => [String(key), value]));
}

/**
 * A mapping with fixed keys. The keys are checked before the values, so that a misspelt key is
 * reported as that, and not as a missing one.
 */
export function section<Shape extends z.ZodRawShape>(
  place: Place,
  shape: Shape,
): z.ZodType<z.output<z.ZodObject<Shape>>> {
  return mappingOf(place, z.unknown(), Object.keys(shape))
    .transform((entries): unknown => Object.fromEntries(entries))
    .pipe(z.object(shape));
}

/** An entry that may be left out, or set to `none`, which reads as null. */
export function removable<Value>(schema: z.ZodType<Value>): z.ZodType<Value | null | undefined> {
  // YAML's own null is a heading with nothing under it, and must not remove anything.
  const noneToNull = (node: unknown): unknown =>
    node === 'none' ? null : node === null ? '' : node;
  return z.preprocess(noneToNull, schema.nullish()).optional();
}
