import type { Metadata } from '../catalog/metadata';
import { readMetadata } from '../catalog/read-metadata';
import type { Database } from '../database/database';
import type { Notifications } from '../database/notifications';
import type { Caller } from './caller';

/** What each caller may know of the published tables. TAP_SCHEMA is kept in memory until it changes. */
export class Catalog {
  private cached: Promise<Metadata> | undefined;

  constructor(
    private readonly database: Database,
    notifications: Notifications,
  ) {
    notifications.onCatalogChange(() => (this.cached = undefined));
  }

  /** The schemas, tables and keys that the caller may know of. Every table is listed for everybody. */
  // eslint-disable-next-line @typescript-eslint/no-unused-vars -- no table is private
  visibleTo(_caller: Caller): Promise<Metadata> {
    return (this.cached ??= this.load());
  }

  private async load(): Promise<Metadata> {
    try {
      return await readMetadata(this.database.pool);
    } catch (error) {
      this.cached = undefined;
      throw error;
    }
  }
}
