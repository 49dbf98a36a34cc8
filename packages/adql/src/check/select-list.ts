import { MAX_COLUMNS } from '../limits';
import type { AllColumns, DerivedColumn, Select } from '../syntax/tree';
import type { Expression, Field } from '../tree/nodes';
import { findRange } from './columns';
import { declaredName, type Scope } from './scope';
import { checkValue } from './values';

const MAX_DERIVED_NAME_LENGTH = 40;

export function checkSelectList({ items }: Select, scope: Scope): Field[] {
  const columns: Field[] = [];
  for (const item of items) {
    if (item.kind === 'all-columns') {
      columns.push(...allColumns(item, scope).slice(0, MAX_COLUMNS + 1));
    } else {
      const value = checkValue(item.value, scope);
      columns.push({ name: nameOf(item, value, scope), value });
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
  return (fields?.all ?? []).map(({ name, value }) => ({ name, value: { ...value, span } }));
}

/** An expression without an alias is named by its own text, as in `count(*)`. */
function nameOf({ alias, value }: DerivedColumn, checked: Expression, scope: Scope): string {
  if (alias) return declaredName(alias);
  if (value.kind === 'column')
    return checked.kind === 'column' ? checked.name : declaredName(value.name);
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
