import { publicName } from '@almagest/archive';
import { counted, someOf } from '../counted';
import type { Revised } from '../revisions/revise-table';
import { listVanished, notesOnVanished, type Vanished } from '../revisions/vanished-files';
import type { TableStep } from './table-step';

/** What `apply` did to one thing, or would do. */
export interface Report {
  /** The site, a table's name, or the foreign keys. */
  readonly subject: string;
  readonly state: 'new' | 'changed' | 'dropped' | 'unchanged' | 'checked' | 'failed';
  readonly changes: readonly string[];
  readonly notes: readonly string[];
}

type Lines = Pick<Report, 'changes' | 'notes'>;

const STAYING = 'Their rows stay until you withdraw them, or add --prune.';

function commonChanges({
  renamedFrom,
  causes,
  isNew,
  revision: { decisions = [] },
}: TableStep): string[] {
  return [
    ...(renamedFrom ? [`renamed from ${publicName(renamedFrom)}`] : []),
    ...(causes.length > 0 && !isNew ? [`loaded anew, since ${someOf(causes)}`] : []),
    ...(decisions.length > 0
      ? [
          `${counted(decisions.length, 'decision')}, on ${someOf([...new Set(decisions.map(({ value }) => value))])}`,
        ]
      : []),
  ];
}

function ofVanished(vanished: Vanished | undefined, prune: boolean): Lines {
  if (!vanished?.count) return { changes: [], notes: [] };
  return prune
    ? {
        changes: [
          `without the rows of ${counted(vanished.count, 'vanished file')}${listVanished(vanished)}`,
        ],
        notes: [],
      }
    : { changes: [], notes: notesOnVanished(vanished, STAYING) };
}

/** For a step that leaves the rows and the metadata as they are. */
export function describeIdle(step: TableStep): Lines {
  return {
    changes: commonChanges(step),
    notes: [...step.notes, ...ofVanished(step.vanished, false).notes],
  };
}

export function describeDone(step: TableStep, revised: Revised): Lines {
  const { rows, isGone, applying } = step.revision;
  const { table, added, replaced, moved, updated, lost } = revised;
  const vanished = ofVanished(
    isGone || rows.kind === 'load' ? lost : step.vanished,
    applying?.prune ?? false,
  );
  const size = counted(table.rowCount ?? 0, 'row');
  const fewer = (step.rowsBefore ?? 0) - (table.rowCount ?? 0);
  const isKeyless =
    rows.kind !== 'keep' &&
    table.layout?.key.length === 0 &&
    (rows.kind === 'add' || (rows.planned.layers?.length ?? 0) > 1);
  return {
    changes: [
      ...commonChanges(step),
      ...(rows.kind === 'load' ? [`${size}, ${counted(table.columns.length, 'column')}`] : []),
      ...(rows.kind === 'load' && fewer > 0 ? [`${counted(fewer, 'row')} fewer than before`] : []),
      ...(step.isNew && table.origin === 'files'
        ? [`key: ${table.layout?.key.join(', ') || 'none'}`]
        : []),
      ...(rows.kind === 'load' && replaced > 0
        ? [`${counted(replaced, 'row')} replaced by those of later files`]
        : []),
      ...(rows.kind === 'add'
        ? [
            `${counted(added, 'row')} added and ${replaced.toLocaleString('en')} replaced; it has ${size}`,
          ]
        : []),
      ...(moved > 0 ? [`${counted(moved, 'file')} moved`] : []),
      ...(updated > 0 ? [`${counted(updated, 'row')} updated`] : []),
      ...vanished.changes,
      ...revised.differences,
    ],
    notes: [
      ...revised.notes,
      ...(isKeyless
        ? ['The table has no key, so a row that a later file repeats is there twice.']
        : []),
      ...step.notes,
      ...vanished.notes,
    ],
  };
}
