import { ArchiveError } from '../../errors';
import * as declared from '../kinds/all';
import type { TaskKind, UwsKind } from '../kinds/kind';

export type AnyTaskKind = TaskKind<unknown, unknown>;

const KINDS: readonly (UwsKind | AnyTaskKind)[] = Object.values(declared);

export const TASK_KINDS = KINDS.filter((kind) => kind.queue !== 'queries');

const UWS_KINDS = KINDS.filter((kind) => kind.queue === 'queries');

export function uwsKind(name: string): UwsKind {
  return UWS_KINDS.find((kind) => kind.name === name) ?? unknownKind(name);
}

export function taskKind(name: string): AnyTaskKind {
  return TASK_KINDS.find((kind) => kind.name === name) ?? unknownKind(name);
}

function unknownKind(name: string): never {
  throw new ArchiveError('invalid', `This worker knows no job of the kind "${name}".`);
}
