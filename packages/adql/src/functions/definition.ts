import type { DataType } from '../catalog';
import type { Span } from '../diagnostics';
import type { Reporter } from '../reporter';
import { nth } from '../tree/expressions';
import type { Expression, FunctionCall, Traits, ValueMeaning } from '../tree/nodes';

export interface Parameter {
  readonly name: string;
  /** Arguments are converted to a data type; the other three arrive as they are. */
  readonly type: DataType | 'any' | 'shape' | 'frame';
}

/** The call that is being checked: where it stands, and how to report a fault in it. */
export interface CallSite {
  readonly reporter: Reporter;
  readonly span: Span;
}

/** What a call passes to its SQL, and what is known of its result. */
export interface CheckedCall extends Traits {
  readonly operands: readonly Expression[];
}

/** Writes a call, given the SQL of its operands. Only the emitter runs it. */
type CallSql = (operands: readonly string[], call: FunctionCall) => string;

interface Form {
  readonly parameters: readonly Parameter[];
  /** How many of the last parameters may be repeated. */
  readonly repeats?: number;
}

/** The usual signature: the arguments, converted to the parameters' types, go into its SQL. */
export interface PlainSignature extends Form {
  readonly returns: DataType;
  readonly toSql: CallSql;
  /** The unit, UCD and description of the result. */
  readonly meaning?: (args: readonly Expression[]) => ValueMeaning;
  readonly check?: undefined;
  readonly expand?: undefined;
}

/** For a function that must look at its arguments: to refuse or change some, or to find its type. */
export interface CheckingSignature extends Form {
  /** Absent if the arguments decide the type. */
  readonly returns?: DataType;
  readonly check: (args: readonly Expression[], site: CallSite) => CheckedCall;
  readonly toSql: CallSql;
  readonly expand?: undefined;
}

/** For a function that is short for another expression, and so needs no SQL of its own. */
export interface ExpandingSignature extends Form {
  /** Absent if the arguments decide the type. */
  readonly returns?: DataType;
  readonly expand: (args: readonly Expression[], site: CallSite) => Expression;
  readonly toSql?: undefined;
}

export type Signature = PlainSignature | CheckingSignature | ExpandingSignature;

export interface FunctionDefinition {
  readonly name: string;
  readonly summary: string;
  /** Who defines it: the standard, the IVOA's catalogue of functions, Oracle at KOA, or this package. */
  readonly origin: 'adql' | 'ivo' | 'koa' | 'almagest';
  /** The optional feature of ADQL that it belongs to, as TAPRegExt names it. */
  readonly feature?: 'adqlgeo' | 'adql-string' | 'adql-unit' | undefined;
  /** In order of preference. */
  readonly signatures: readonly Signature[];
  readonly aggregate: boolean;
  readonly takesDistinct: boolean;
  /** The same arguments may give another result each time. */
  readonly volatile: boolean;
}

/** A name, a summary, and either one signature written in place or a list of them. */
type Declaration = Pick<FunctionDefinition, 'name' | 'summary'> &
  Partial<Omit<FunctionDefinition, 'signatures'>> &
  (Signature | Pick<FunctionDefinition, 'signatures'>);

export function defineFunction(declaration: Declaration): FunctionDefinition {
  const { name, summary, feature, volatile = false } = declaration;
  const { aggregate = false, takesDistinct = aggregate } = declaration;
  const origin = declaration.origin ?? (name.startsWith('ivo_') ? 'ivo' : 'adql');
  const signatures = 'signatures' in declaration ? declaration.signatures : [declaration];
  return { name, summary, origin, feature, signatures, aggregate, takesDistinct, volatile };
}

function parameterOf(type: Parameter['type']): (name: string) => Parameter {
  return (name) => ({ name, type });
}

export const numeric = parameterOf('double');
export const integer = parameterOf('int');
export const bigint = parameterOf('long');
export const text = parameterOf('text');
export const timestamp = parameterOf('timestamp');
export const point = parameterOf('point');
export const shape = parameterOf('shape');
export const frame = parameterOf('frame');
export const anything = parameterOf('any');

export function acceptsCount({ parameters, repeats }: Signature, count: number): boolean {
  const extra = count - parameters.length;
  return repeats ? extra >= 0 && extra % repeats === 0 : extra === 0;
}

export function parameterAt({ parameters, repeats = 1 }: Signature, index: number): Parameter {
  const extra = index - parameters.length;
  return nth(parameters, extra < 0 ? index : parameters.length - repeats + (extra % repeats));
}

/** The ways to call a function, as a user would write them. */
export function formsOf({ name, signatures }: FunctionDefinition): string[] {
  const forms = signatures.map(({ parameters, repeats }) => {
    const names = parameters.map((parameter) => parameter.name).join(', ');
    return `${name}(${names || (name === 'COUNT' ? '*' : '')}${repeats ? ', …' : ''})`;
  });
  return [...new Set(forms)];
}
