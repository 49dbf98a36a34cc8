import type { DataType } from '../catalog';
import { quoted } from '../diagnostics';
import { TOPICS } from './built-in';
import { defineFunction, type FunctionDefinition } from './definition';
import { FunctionRegistry } from './registry';

/** A function that a program adds to the built-in ones. */
export interface CustomFunction {
  readonly name: string;
  readonly summary: string;
  /** Each argument is converted to its parameter's type. */
  readonly parameters: readonly { readonly name: string; readonly type: DataType }[];
  readonly returns: DataType;
  /** Writes a call, given the SQL of its arguments. Neither it nor they need parentheses. */
  readonly toSql: (args: readonly string[]) => string;
}

/** The built-in functions and these, for the `registry` option of `translate`. */
export function createRegistry(functions: readonly CustomFunction[]): FunctionRegistry {
  return new FunctionRegistry({ ...TOPICS, Custom: functions.map(toDefinition) });
}

function toDefinition({
  name,
  summary,
  parameters,
  returns,
  toSql,
}: CustomFunction): FunctionDefinition {
  if (!/^[a-z]\w*$/i.test(name)) {
    throw new RangeError(
      `A function's name is a letter and then letters, digits or underscores, unlike ${quoted(name)}`,
    );
  }
  return defineFunction({
    name,
    summary,
    origin: name.startsWith('ivo_') ? 'ivo' : 'almagest',
    parameters,
    returns,
    // The second argument that the emitter passes is a node of the checked tree, which is not public.
    toSql: (args) => toSql(args),
  });
}
