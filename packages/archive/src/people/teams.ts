import { Accounts } from '../access/accounts';
import type { User } from '../access/caller';
import { giveRoles, takeRoles } from '../access/roles';
import type { Database } from '../database/database';
import { ArchiveError, invalid, quoted } from '../errors';
import { log } from '../log';

/** A program's members. */
export interface Team {
  readonly program: string;
  readonly members: readonly { readonly name: string; readonly isPi: boolean }[];
}

/** What PIs do with their programs. */
export class Teams {
  private readonly accounts: Accounts;

  constructor(private readonly database: Database) {
    this.accounts = new Accounts(database);
  }

  async ledBy({ piOf }: User): Promise<Team[]> {
    const { rows } = await this.database.pool.query<Team>(
      `SELECT program, json_agg(json_build_object('name', name, 'isPi', program = ANY (pi_of))
         ORDER BY program = ANY (pi_of) DESC, name) AS members
       FROM almagest.users, unnest(programs) AS program
       WHERE program = ANY ($1) GROUP BY program ORDER BY program`,
      [piOf],
    );
    return rows;
  }

  async add(pi: User, program: string, name: string): Promise<void> {
    const { name: owner, programs } = await this.userFor(pi, program, name);
    if (programs.includes(program))
      throw invalid(`${owner} is a member of ${quoted(program)} already.`);
    await giveRoles(this.database.pool, [{ owner, program, role: 'member' }]);
    log('info', 'Member added', { program, member: owner, user: pi.name });
  }

  async remove(pi: User, program: string, name: string): Promise<void> {
    const { name: owner, programs, piOf } = await this.userFor(pi, program, name);
    if (!programs.includes(program)) throw invalid(`${owner} is no member of ${quoted(program)}.`);
    if (piOf.includes(program))
      throw new ArchiveError('forbidden', "Only the archive's operator can remove a PI.");
    await takeRoles(this.database.pool, [{ owner, program, role: 'member' }], pi.name);
    log('info', 'Member removed', { program, member: owner, user: pi.name });
  }

  /** The right is checked first, so that only a PI can learn which names have accounts. */
  private userFor(pi: User, program: string, name: string): Promise<User> {
    if (!pi.piOf.includes(program))
      throw new ArchiveError('forbidden', `You are no PI of ${quoted(program)}.`);
    return this.accounts.get(name);
  }
}
