import type { FunctionDefinition } from './definition';
import { referenceOf, type FunctionReference } from './reference';

export type Topics = Readonly<Record<string, readonly FunctionDefinition[]>>;

// A definition can see the checked tree, which is not public. So the members that deal in
// definitions are left out of the package's published types.

/** The functions that a query can call. It can reach no others. */
export class FunctionRegistry {
  private readonly byUpperCaseName = new Map<string, FunctionDefinition>();
  private readonly topics: Topics;

  /** @internal */
  constructor(topics: Topics) {
    this.topics = topics;
    for (const definition of Object.values(topics).flat()) {
      if (this.find(definition.name))
        throw new RangeError(`There is a function named ${definition.name} already`);
      this.byUpperCaseName.set(definition.name.toUpperCase(), definition);
    }
  }

  /** Every function, with its forms and a summary. */
  list(): FunctionReference[] {
    return Object.entries(this.topics).flatMap(([topic, definitions]) =>
      definitions.map((definition) => referenceOf(definition, topic)),
    );
  }

  /** @internal */
  find(name: string): FunctionDefinition | undefined {
    return this.byUpperCaseName.get(name.toUpperCase());
  }

  /** @internal */
  names(): string[] {
    return [...this.byUpperCaseName.values()].map(({ name }) => name);
  }
}
