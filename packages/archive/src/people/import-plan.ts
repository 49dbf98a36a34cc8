import type { User } from '../access/caller';
import type { Grant, Revocation } from '../access/roles';
import type { Entry } from './lists/entries';

/** What an import changes. It only ever adds. */
export interface ImportPlan {
  /** All users of the list. */
  readonly names: readonly string[];
  readonly newUsers: readonly string[];
  readonly grants: readonly Grant[];
  /** What the list asks for, but somebody has taken away since it was given. */
  readonly withheld: readonly Revocation[];
  /** The PIs whom a list that marks PIs has as plain members. */
  readonly stayingPis: readonly Grant[];
}

export function planImport(
  entries: readonly Entry[],
  users: readonly Pick<User, 'name' | 'programs' | 'piOf'>[],
  revocations: readonly Revocation[],
): ImportPlan {
  const keyOf = ({ owner, program, role }: Grant): string => JSON.stringify([owner, program, role]);
  const held = new Set(users.flatMap(grantsIn).map(keyOf));
  const revoked = new Map(revocations.map((revocation) => [keyOf(revocation), revocation]));
  const wanted = new Map(entries.flatMap(grantsIn).map((grant) => [keyOf(grant), grant]));

  const grants: Grant[] = [];
  const withheld = new Set<Revocation>();
  for (const [key, grant] of wanted) {
    if (held.has(key)) continue;
    const revocation = revoked.get(keyOf({ ...grant, role: 'member' })) ?? revoked.get(key);
    if (revocation) withheld.add(revocation);
    else grants.push(grant);
  }
  const names = [...new Set(entries.map(({ name }) => name))];
  const existing = new Set(users.map(({ name }) => name));
  const newUsers = names.filter((name) => !existing.has(name));
  const marksPis = entries.some(({ piOf }) => piOf.length > 0);
  const stayingPis = [...wanted.values()]
    .map((grant): Grant => ({ ...grant, role: 'pi' }))
    .filter((grant) => marksPis && held.has(keyOf(grant)) && !wanted.has(keyOf(grant)));
  return { names, newUsers, grants, withheld: [...withheld], stayingPis };
}

function grantsIn({ name: owner, programs, piOf }: Entry): Grant[] {
  return [
    ...programs.map((program): Grant => ({ owner, program, role: 'member' })),
    ...piOf.map((program): Grant => ({ owner, program, role: 'pi' })),
  ];
}
