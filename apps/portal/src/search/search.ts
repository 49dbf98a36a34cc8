import { NO_CHOICES } from '../targets/list-reading';

/** The form's fields, as they were typed. Its address holds those that differ from these. */
const DEFAULTS = {
  table: '',
  shape: 'cone',
  at: '',
  radius: '10',
  width: '10',
  height: '10',
  unit: 'arcmin',
  separation: '',
  vertices: '',
  targets: '',
  /** The key of a list that is too long for `targets`. */
  list: '',
  ...NO_CHOICES,
  nearest: '',
  time: '',
  from: '',
  to: '',
  program: '',
  sort: '',
  top: '',
  count: '',
};

export interface Condition {
  readonly column: string;
  readonly operator: string;
  readonly value: string;
}

export interface Search extends Readonly<typeof DEFAULTS> {
  readonly conditions: readonly Condition[];
  /** Without any, the table's principal ones. A lone `*` is all. */
  readonly columns: readonly string[];
}

export type Change = (changes: Partial<Search>) => void;

export function fromAddress(parameters: Pick<URLSearchParams, 'get' | 'getAll'>): Search {
  const fields = Object.fromEntries(
    Object.entries(DEFAULTS).map(([name, usual]) => [name, parameters.get(name) ?? usual]),
  ) as typeof DEFAULTS;
  const [operators, values] = [parameters.getAll('is'), parameters.getAll('value')];
  return {
    ...fields,
    conditions: parameters.getAll('where').map((column, index) => ({
      column,
      operator: operators[index] ?? '=',
      value: values[index] ?? '',
    })),
    columns: parameters.getAll('column'),
  };
}

export function toAddress({ conditions, columns, ...fields }: Search): URLSearchParams {
  const parameters = new URLSearchParams(
    Object.entries(fields).filter(
      ([name, value]) => value !== DEFAULTS[name as keyof typeof DEFAULTS],
    ),
  );
  for (const { column, operator, value } of conditions) {
    parameters.append('where', column);
    parameters.append('is', operator);
    parameters.append('value', value);
  }
  for (const column of columns) parameters.append('column', column);
  return parameters;
}
