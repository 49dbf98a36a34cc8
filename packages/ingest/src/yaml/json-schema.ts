import { z } from 'zod';

// Editors check a YAML file against a JSON Schema. It is derived from the schemas that read the file.
// zod's own conversion cannot do that: it knows no Maps, and it would take `18` for no text.

export type JsonSchema = Readonly<Record<string, unknown>>;

/** What a schema accepts that its structure does not show. */
interface Hints {
  /** The only keys that a mapping may have. */
  readonly keys?: readonly string[] | undefined;
  /** One item may stand for a list. */
  readonly acceptsOne?: boolean;
  /** `true` or `false` may stand for a mapping. */
  readonly acceptsFlag?: boolean;
}

export const hints = z.registry<Hints>();

const SCALAR = { type: ['string', 'number', 'boolean'] };

export function jsonSchemaOf(schema: z.core.$ZodType): JsonSchema {
  return convert(schema) ?? {};
}

/** Undefined for a step that says nothing of what is written, such as a transform. */
function convert(schema: z.core.$ZodType): JsonSchema | undefined {
  const [own, description] = [shapeOf(schema), z.globalRegistry.get(schema)?.description];
  const shape = hints.get(schema)?.acceptsFlag ? { anyOf: [{ type: 'boolean' }, own] } : own;
  return shape && description ? { ...shape, description } : shape;
}

function shapeOf(schema: z.core.$ZodType): JsonSchema | undefined {
  if (schema instanceof z.ZodString) return SCALAR;
  if (schema instanceof z.ZodEnum) return { enum: schema.options };
  if (schema instanceof z.ZodOptional || schema instanceof z.ZodDefault)
    return convert(schema.unwrap());
  if (schema instanceof z.ZodNullable)
    return { anyOf: [jsonSchemaOf(schema.unwrap()), { const: 'none' }] };
  if (schema instanceof z.ZodPipe) return convert(schema.out) ?? convert(schema.in);
  if (schema instanceof z.ZodArray) {
    const items = jsonSchemaOf(schema.element);
    const list = { type: 'array', items };
    return hints.get(schema)?.acceptsOne ? { anyOf: [items, list] } : list;
  }
  if (schema instanceof z.ZodMap) {
    const [value, keys] = [jsonSchemaOf(schema.valueType), hints.get(schema)?.keys];
    return keys
      ? mappingWith(keys.map((key) => [key, value]))
      : { type: ['object', 'null'], additionalProperties: value };
  }
  if (!(schema instanceof z.ZodObject)) return undefined;
  const entries = Object.entries<z.ZodType>(schema.shape);
  const required = entries.filter(([, value]) => !value.safeParse(undefined).success);
  return {
    ...mappingWith(entries.map(([key, value]) => [key, jsonSchemaOf(value)])),
    ...(required.length > 0 && { type: 'object', required: required.map(([key]) => key) }),
  };
}

/** A heading with nothing under it is an empty mapping. */
function mappingWith(entries: readonly (readonly [string, JsonSchema])[]): JsonSchema {
  const properties = Object.fromEntries(entries);
  return { type: ['object', 'null'], properties, additionalProperties: false };
}
