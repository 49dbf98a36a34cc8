import type { DataType } from '../catalog';
import { formsOf, type FunctionDefinition, type Parameter } from './definition';

/** What documentation, completion and TAP's capabilities need to know of a function. */
export interface FunctionReference extends Pick<
  FunctionDefinition,
  'name' | 'summary' | 'origin' | 'feature'
> {
  readonly topic: string;
  /** The ways to call it, as a user would write them. */
  readonly forms: readonly string[];
  /** A signature without `returns` takes its type from its arguments. */
  readonly signatures: readonly {
    readonly parameters: readonly Parameter[];
    readonly returns: DataType | undefined;
  }[];
}

export function referenceOf(definition: FunctionDefinition, topic: string): FunctionReference {
  return {
    topic,
    name: definition.name,
    summary: definition.summary,
    origin: definition.origin,
    feature: definition.feature,
    forms: formsOf(definition),
    signatures: definition.signatures.map(({ parameters, returns }) => ({ parameters, returns })),
  };
}
