import {
  Accounts,
  ActiveQueries,
  Associations,
  AvailabilityCheck,
  Catalog,
  Database,
  Files,
  Incoming,
  Jobs,
  NameResolver,
  Overview,
  PasswordCheck,
  PasswordLinks,
  QueryEngine,
  Results,
  Teams,
  Tokens,
  UsageCounter,
  type Archive,
} from '@almagest/archive';
import { Module, type DynamicModule } from '@nestjs/common';

/** Nest injects by class. `Config` is only a type, so it is injected with `@Inject(CONFIG)`. */
export const CONFIG = Symbol('config');

/** Lets the controllers and services of every module ask for parts of the archive. */
@Module({})
export class ArchiveModule {
  static providing(archive: Archive): DynamicModule {
    const providers = [
      { provide: CONFIG, useValue: archive.config },
      { provide: Database, useValue: archive.database },
      { provide: Catalog, useValue: archive.catalog },
      { provide: QueryEngine, useValue: archive.engine },
      { provide: Jobs, useValue: archive.jobs },
      { provide: AvailabilityCheck, useValue: archive.availability },
      { provide: Results, useValue: archive.results },
      { provide: Files, useValue: archive.files },
      { provide: Associations, useValue: archive.associations },
      { provide: Incoming, useValue: archive.incoming },
      { provide: NameResolver, useValue: archive.names },
      { provide: PasswordCheck, useValue: archive.passwords },
      { provide: Tokens, useValue: archive.tokens },
      { provide: UsageCounter, useValue: archive.usage },
      { provide: ActiveQueries, useValue: archive.activeQueries },
      { provide: Overview, useValue: archive.overview },
      { provide: Accounts, useValue: archive.accounts },
      { provide: PasswordLinks, useValue: archive.passwordLinks },
      { provide: Teams, useValue: archive.teams },
    ];
    return { module: ArchiveModule, global: true, providers, exports: providers };
  }
}
