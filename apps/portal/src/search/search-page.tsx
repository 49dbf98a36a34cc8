'use client';

import { useMutation, useQuery, useQueryClient } from '@tanstack/react-query';
import { useRouter, useSearchParams } from 'next/navigation';
import type { ReactNode } from 'react';
import type { TableInfo } from '../../contract';
import { editorAddressFor } from '../editor/address';
import { Run, showRun } from '../results/run';
import { holdsData, useTables } from '../service/archive';
import { address } from '../service/http';
import type { NewJob } from '../service/tap';
import { Code } from '../site/code';
import { Choice } from '../site/field';
import { Empty, Loaded, Problem } from '../site/states';
import { useDraft } from '../site/use-draft';
import { listFieldsOf, resolving } from '../targets/list-reading';
import { describeLocated, locating, type Located } from '../targets/locate';
import { toUpload } from '../targets/upload';
import { useSettled } from '../targets/use-settled';
import { ConditionFields } from './condition-fields';
import { OutputFields } from './output-fields';
import { PositionFields } from './position-fields';
import { fromAddress, toAddress, type Change, type Search } from './search';
import { checkSpellings } from './spellings';
import { forgetOtherTables, switchTable } from './table-fields';
import { toAdql } from './to-adql';

export function SearchPage(): ReactNode {
  return (
    <Loaded query={useTables()} waiting="Loading the tables…">
      {({ tables }) => (
        <Workspace
          tables={[...tables.filter(holdsData), ...tables.filter((table) => !holdsData(table))]}
        />
      )}
    </Loaded>
  );
}

function tableOf(search: Search, tables: readonly TableInfo[]): TableInfo {
  const table = search.table ? tables.find(({ listedAs }) => listedAs === search.table) : tables[0];
  if (!table) throw new Error(`There is no table “${search.table}” any more. Choose another.`);
  return table;
}

function centreText({ shape, at }: Search, table: TableInfo | undefined): string {
  return table?.position && (shape === 'cone' || shape === 'box') ? at.trim() : '';
}

function Workspace({ tables }: { tables: readonly TableInfo[] }): ReactNode {
  const parameters = useSearchParams();
  const [client, router] = [useQueryClient(), useRouter()];
  const [search, setSearch] = useDraft(fromAddress);
  const change: Change = (changes) => setSearch((old) => ({ ...old, ...changes }));

  const table = tables.find(({ listedAs }) => listedAs === search.table) ?? tables[0];
  const at = centreText(search, table);
  const settled = useSettled(at);
  const located = useQuery({ ...locating(settled, table?.listedAs), enabled: settled !== '' });
  const prepare = async (wanted: Search): Promise<NewJob> => {
    const chosen = tableOf(wanted, tables);
    const text = centreText(wanted, chosen);
    const query = toAdql(
      wanted,
      chosen,
      text ? (await client.query(locating(text, chosen.listedAs))).position : undefined,
    );
    await checkSpellings(client, wanted, chosen);
    if (wanted.shape !== 'list' || !chosen.position) return { query, uploads: [] };
    return { query, uploads: [toUpload(await client.query(resolving(listFieldsOf(wanted))))] };
  };
  const edit = useMutation({
    mutationFn: async (wanted: Search) => editorAddressFor(await prepare(wanted)),
    onSuccess: (editor) => router.push(editor),
  });
  if (!table) return null;

  const current = { ...search, table: table.listedAs };
  // At an address of its own, so that Back returns to the form as it was.
  const startAfresh = (): void => {
    forgetOtherTables();
    history.pushState(
      null,
      '',
      address('', { table: table.listedAs, afresh: Date.now().toString(36) }),
    );
  };
  const isAhead =
    parameters.has('run') &&
    String(toAddress(search)) !== String(toAddress(fromAddress(parameters)));
  const isLocating = at !== '' && (at !== settled || located.isPending);
  const { adql, problem } = preview(current, table, at ? located.data : undefined);
  return (
    <div className="workspace">
      <form
        className="panel search"
        aria-label="Search"
        onSubmit={(event) => {
          event.preventDefault();
          // The result stays while the form says what is wrong with it.
          if (!problem) showRun(toAddress(current));
        }}
      >
        <h1 className="unseen">Search</h1>
        <Choice
          label="Table"
          value={table.listedAs}
          options={tables.map(({ listedAs }) => [listedAs, listedAs])}
          onChange={(name) =>
            change(switchTable(current, tableOf({ ...current, table: name }, tables)))
          }
        />
        {table.position && (
          <PositionFields
            search={current}
            change={change}
            found={
              isLocating
                ? 'Looking…'
                : at && located.data
                  ? describeLocated(located.data)
                  : undefined
            }
          />
        )}
        <ConditionFields table={table} search={search} change={change} />
        <OutputFields table={table} search={search} change={change} />
        <div className="stack actions">
          <Problem
            error={(at && !isLocating ? located.error : undefined) ?? problem ?? edit.error}
          />
          {isAhead && <small className="warning">The form has changed since its result.</small>}
          <div className="row">
            <button className="primary">Search</button>
            <button type="button" onClick={() => edit.mutate(current)}>
              Open in the editor
            </button>
          </div>
        </div>
        <button type="button" className="small quiet" onClick={startAfresh}>
          Start afresh
        </button>
        {adql && !(at && located.error) && <Code label="The search as ADQL">{adql}</Code>}
      </form>
      {/* A search that starts afresh inherits no filter. */}
      <Run key={parameters.get('afresh')} prepare={() => prepare(fromAddress(parameters))}>
        <Empty title={table.listedAs}>
          <p>{table.description}</p>
          <p>Fill in what matters and leave the rest. The rows, a sky map and plots appear here.</p>
        </Empty>
      </Run>
    </div>
  );
}

function preview(
  search: Search,
  table: TableInfo,
  located: Located | undefined,
): { adql?: string; problem?: Error } {
  try {
    return { adql: toAdql(search, table, located?.position) };
  } catch (error) {
    return { problem: error as Error };
  }
}
