import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import type { TableInfo } from '../../contract';
import { inQuotes } from '../conditions/spelling';
import { not } from '../conditions/test';
import { useSettled } from '../targets/use-settled';
import { readCondition, type ColumnTest } from './conditions';
import { inList, OPERATORS, takesList } from './operators';
import type { Condition } from './search';
import { checking, probing } from './spellings';

interface Props {
  readonly table: TableInfo;
  readonly condition: Condition;
  readonly onChange: (value: string) => void;
}

/** Names the texts of a condition that no row has, and offers the table's own spelling. */
export function SpellingNote(props: Props): ReactNode {
  const { table, condition } = props;
  const isSettled = useSettled(condition.value) === condition.value;
  let found: ColumnTest | undefined;
  try {
    found = readCondition(condition, table);
  } catch {
    // What is wrong with a condition is shown once, for the whole form.
  }
  if (!isSettled || !found) return null;
  const isPart = OPERATORS.get(condition.operator)?.needs === 'text';
  return isPart ? <PartNote {...props} found={found} /> : <Note {...props} found={found} />;
}

/** A part of a text that no row has was often meant as a list, or as a pattern. */
function PartNote({ table, condition, found }: Props & { found: ColumnTest }): ReactNode {
  const test = condition.operator === 'lacks' ? not(found.test) : found.test;
  const isFound = useQuery(probing(table, { ...found, test })).data;
  if (isFound !== false) return null;
  return (
    <small className="warning">
      No row has “{condition.value.trim()}”.
      {condition.value.includes(',') &&
        ' For a list of whole texts, choose “is one of” or “is none of”. The grid’s filter takes a list of words.'}
      {/[*%?]/.test(condition.value) &&
        condition.operator !== 'fits' &&
        ' For wildcards, choose “fits the pattern”.'}
    </small>
  );
}

function Note({ table, condition, onChange, found }: Props & { found: ColumnTest }): ReactNode {
  const check = useQuery(checking(table, found)).data;
  if (!check || (check.misses.size + check.twins.length === 0 && !check.problem)) return null;
  const { misses, twins, problem } = check;
  const isList = takesList(condition.operator);
  const unknown = [...misses].filter(([, others]) => others.length === 0).map(([text]) => text);
  const spelled = (found.test.texts ?? []).flatMap((text) =>
    misses.get(text)?.length ? (misses.get(text) ?? []) : text,
  );
  return (
    <small className="warning">
      {unknown.length > 0 && `No row has exactly ${inQuotes(unknown, 'or')}. `}
      {isList &&
        unknown.length === 1 &&
        spelled.length === 1 &&
        'Put commas between the values of a list. '}
      {twins.length > 0 && `Some rows have ${inQuotes(twins, 'or')}, which is another value. `}
      {problem}{' '}
      {misses.size > unknown.length && (isList || spelled.length === 1) && (
        <button
          type="button"
          className="small"
          onClick={() => onChange(isList ? spelled.map(inList).join(', ') : spelled.join())}
        >
          Use that spelling
        </button>
      )}
    </small>
  );
}
