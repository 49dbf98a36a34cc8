import {
  Catalog,
  Database,
  logOutage,
  QueryEngine,
  type Config,
  type Metadata,
} from '@almagest/archive';
import { stampRecords, Surveyor, type Selection } from '@almagest/archive/registry';
import { Inject, Injectable, type OnModuleDestroy } from '@nestjs/common';
import { CONFIG } from '../archive.module';
import type { Repository } from './protocol/verbs';
import { digestRecords } from './records/digests';
import { publisherOf } from './records/publisher';
import type { Sources } from './records/resources';
import { selectionsOf } from './records/selections';

const SURVEY_EVERY_MILLISECONDS = 60_000;

/** The records of one catalog and one version of the coverage. */
interface Edition {
  readonly catalog: Metadata;
  readonly coverageVersion: string;
  readonly contents: Promise<{ sources: Sources; digests: ReadonlyMap<string, string> }>;
}

/** The registry's records. They are the same for every caller, and tell only of public rows. */
@Injectable()
export class RegistryService implements OnModuleDestroy {
  private readonly surveyor: Surveyor;
  private readonly selections = new WeakMap<Metadata, Selection[]>();
  private edition: Edition | undefined;
  private timer: NodeJS.Timeout | undefined;

  constructor(
    @Inject(CONFIG) private readonly config: Config,
    private readonly catalog: Catalog,
    private readonly database: Database,
    engine: QueryEngine,
  ) {
    this.surveyor = new Surveyor(config, database, engine);
  }

  async repositoryAt(serviceUrl: string): Promise<Repository> {
    // A site that lacks something is refused before any table is read.
    publisherOf((await this.publicCatalog()).site, this.config);
    await this.survey();
    // From the first harvest on, tables are measured as they change, so that the next need not wait.
    this.timer ??= setInterval(() => {
      this.survey().catch((error: unknown) => logOutage('measuring coverage', error));
    }, SURVEY_EVERY_MILLISECONDS).unref();
    const { sources, digests } = await this.currentContents();
    return { ...(await stampRecords(this.database, digests)), sources: { ...sources, serviceUrl } };
  }

  onModuleDestroy(): void {
    clearInterval(this.timer);
    this.surveyor.close();
  }

  private publicCatalog(): Promise<Metadata> {
    return this.catalog.visibleTo({ serviceUrl: '' });
  }

  private selectionsIn(catalog: Metadata): Selection[] {
    const selections = this.selections.get(catalog) ?? selectionsOf(catalog);
    this.selections.set(catalog, selections);
    return selections;
  }

  private async survey(): Promise<void> {
    const catalog = await this.publicCatalog();
    if (catalog.site.registry) await this.surveyor.catchUp(this.selectionsIn(catalog));
  }

  private async currentContents(): Edition['contents'] {
    const coverageVersion = await this.surveyor.version();
    const catalog = await this.publicCatalog();
    if (this.edition?.catalog !== catalog || this.edition.coverageVersion !== coverageVersion) {
      this.edition = { catalog, coverageVersion, contents: this.compile(catalog) };
      // A failure is not kept, so that the next request tries again.
      this.edition.contents.catch(() => (this.edition = undefined));
    }
    return this.edition.contents;
  }

  private async compile(catalog: Metadata): Edition['contents'] {
    const { config } = this;
    const sources = {
      config,
      catalog,
      publisher: publisherOf(catalog.site, config),
      coverage: await this.surveyor.coverageOf(this.selectionsIn(catalog)),
      // Not the caller's address: a made-up Host would then change every datestamp.
      serviceUrl: config.publicUrl ?? '',
    };
    return { sources, digests: await digestRecords(sources) };
  }
}
