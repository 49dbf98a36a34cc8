import { MAX_COLUMNS } from '../limits';
import type { AllColumns, DerivedColumn, Select, Value } from '../syntax/tree';
import type { Field } from '../tree/nodes';
import { checkColumn, findRange } from './columns';
import { declaredName, type Scope } from './scope';
import { checkValue } from './values';

const MAX_DERIVED_NAME_LENGTH = 40;

export function checkSelectList({ items }: Select, scope: Scope): Field[] {
  const columns: Field[] = [];
  for (const item of items) {
    if (item.kind === 'all-columns') {
      columns.push(...allColumns(item, scope).slice(0, MAX_COLUMNS + 1));
    } else {
      columns.push(derivedColumn(item, scope));
    }
    if (columns.length > MAX_COLUMNS) {
      scope.context.reporter.fail(
        item.span,
        `The query selects more than the limit of ${MAX_COLUMNS} columns`,
      );
    }
  }
  return columns;
}

function allColumns({ qualifier, span }: AllColumns, scope: Scope): Field[] {
  const fields = qualifier.length > 0 ? findRange(qualifier, scope)?.fields : scope.fields;
  return (fields?.all ?? []).map((field) => ({ ...field, value: { ...field.value, span } }));
}

/** `SELECT 2mass` is valid ADQL for `2 AS mass`, which nobody means if the table has a column `2mass`. */
function refuseNameReadAsNumber({ alias, value, span }: DerivedColumn, scope: Scope): void {
  if (value.kind !== 'number' || alias?.span.start !== value.span.end || alias.delimited) return;
  const [field] = scope.fields.find({ ...alias, name: value.digits + alias.name });
  if (field)
    scope.context.reporter.fail(
      span,
      'A name that begins with a digit needs double quotes',
      `Write "${field.name}".`,
    );
}

function derivedColumn(column: DerivedColumn, scope: Scope): Field {
  refuseNameReadAsNumber(column, scope);
  const { alias, value } = column;
  if (alias || value.kind !== 'column')
    return {
      name: alias ? declaredName(alias) : nameOf(value, scope),
      value: checkValue(value, scope),
    };
  const field = checkColumn(value, scope);
  const name = field.name ?? declaredName(value.name);
  return { ...field, name, value: { ...field.value, span: value.span } };
}

/** An expression without an alias is named by its own text, as in `count(*)`. */
function nameOf(value: Value, scope: Scope): string {
  const written = scope.context.reporter.text.slice(value.span.start, value.span.end);
  const name = written
    .toLowerCase()
    .replace(/\s+/g, ' ')
    .replace(/ (?=[(),])|(?<=[(,]) /g, '');
  if (
    name.length <= MAX_DERIVED_NAME_LENGTH &&
    /^[ -~]+$/.test(name) &&
    !/['"|]|--|\/\*/.test(name)
  )
    return name;
  return value.kind === 'call' ? value.name.name.toLowerCase() : 'expr';
}
