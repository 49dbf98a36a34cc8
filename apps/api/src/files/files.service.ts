import {
  ArchiveError,
  Associations,
  Files,
  invalid,
  PAIRS_FOR_A_FILE,
  UsageCounter,
  type ArchivedFile,
  type Caller,
  type Config,
  type FileCollection,
  type Wanted,
} from '@almagest/archive';
import { Inject, Injectable } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import { callerOf } from '../access/caller';
import { CONFIG } from '../archive.module';
import { Places } from '../admission/places';
import { lackingFile, noSuchFile } from './absent-files';
import { downloadCounter } from './download-counter';
import { sendFile } from './file-replies';
import type { SelectionRequest, View } from './requests';
import { withAssociations, type Selection } from './selection';
import { sendSelection } from './selection-replies';

/** A selection stays in memory until it is sent. The largest takes this many places, and a small one takes one. */
const LARGEST_SELECTION_PLACES = 16;

/** The paths that a query gives may be this long on average, if there are as many as is allowed. */
const MEAN_PATH_LENGTH = 512;

/** Answers with the files that a request names, one by one or by a query. */
@Injectable()
export class FilesService {
  private readonly downloads: Places;
  private readonly views: Places;
  private readonly selections: Places;

  constructor(
    @Inject(CONFIG) private readonly config: Config,
    private readonly files: Files,
    private readonly associations: Associations,
    private readonly usage: UsageCounter,
  ) {
    this.downloads = new Places(config, { name: 'downloads', total: 512, perCaller: 64 });
    this.views = new Places(config, { name: 'previews and headers', total: 8, perCaller: 2 });
    this.selections = new Places(config, { name: 'selections', total: 128, perCaller: 32 });
  }

  async answerWithFile(
    reply: FastifyReply,
    tableName: string,
    path: string,
    view: View | undefined,
  ): Promise<void> {
    const caller = callerOf(reply.request);
    const table = await this.files.collection(tableName, caller);
    await (view ? this.views : this.downloads).answer(reply, async (turn) => {
      const found = (await table.find([path], turn.signal)).get(path);
      if (!found) throw (await table.hasRow(path, turn.signal)) ? lackingFile() : noSuchFile();
      if (found.size && !view) turn.allowDownloadOf(found.size);
      await sendFile(reply, found, view, turn.signal, downloadCounter(this.usage, reply.request));
    });
  }

  async answerWithSelection(
    reply: FastifyReply,
    tableName: string,
    request: SelectionRequest,
  ): Promise<void> {
    const { paths, query, format, wanted } = request;
    const caller = callerOf(reply.request);
    const table = await this.files.collection(tableName, caller);
    if (query === undefined && paths.length === 0)
      throw invalid('Name the files with FILE, or select them with QUERY.');
    this.requireWithinLimit(paths.length);
    if (wanted) requireRules(table, wanted);
    const weight = wanted ? PAIRS_FOR_A_FILE : 1;
    await this.selections.answer(
      reply,
      async (turn) => {
        const frames = await this.select(table, request, caller, turn.signal);
        turn.shrinkTo(
          this.placesFor([...frames.files.map(({ path }) => path), ...frames.missing], weight),
        );
        const selection = wanted
          ? await this.associate(frames, wanted, caller, turn.signal)
          : frames;
        if (format === 'ZIP') turn.allowDownloadOf(totalSize(selection.files));
        await sendSelection(reply, selection, format, {
          counted: downloadCounter(this.usage, reply.request),
          limits: { stopped: turn.signal, seconds: this.config.syncSeconds },
        });
      },
      query === undefined ? this.placesFor(paths, weight) : LARGEST_SELECTION_PLACES,
    );
  }

  private async select(
    table: FileCollection,
    { paths: named, query }: SelectionRequest,
    caller: Caller,
    signal: AbortSignal,
  ): Promise<Selection> {
    const { maxFiles } = this.config;
    const limits = { maxRows: maxFiles + 1, maxBytes: this.maxPathBytes(), signal };
    // A query could make up any paths, so each is then looked up like a named one.
    const { paths: selected, notes } =
      query === undefined
        ? { paths: [], notes: [] }
        : await this.files.selectPaths(table, query, caller, limits);
    this.requireWithinLimit(named.length + selected.length);

    const paths = [...new Set([...named, ...selected.filter((path) => path !== null)])];
    const found = await table.find(paths, signal);
    const files = new Map([...found.values()].map((file) => [file.path, file]));
    const missing = paths.filter((path) => !found.has(path));
    return {
      tableName: table.name,
      files: [...files.values()],
      missing,
      missingFrames: missing,
      notes,
    };
  }

  private async associate(
    frames: Selection,
    wanted: Wanted,
    caller: Caller,
    signal: AbortSignal,
  ): Promise<Selection> {
    const found = await this.associations.ofFiles(frames.files, wanted, caller, signal);
    return withAssociations(frames, found.values());
  }

  /** `weight` is how many entries each path is expected to bring. */
  private placesFor(paths: readonly string[], weight: number): number {
    const length = paths.reduce((sum, path) => sum + path.length, 0);
    const part = Math.max(paths.length / this.config.maxFiles, length / this.maxPathBytes());
    return Math.max(1, Math.ceil(LARGEST_SELECTION_PLACES * Math.min(1, part * weight)));
  }

  private maxPathBytes(): number {
    return MEAN_PATH_LENGTH * this.config.maxFiles + 65_536;
  }

  private requireWithinLimit(count: number): void {
    if (count > this.config.maxFiles)
      throw new ArchiveError(
        'too-large',
        `The selection has more than the limit of ${this.config.maxFiles} files.`,
      );
  }
}

/** Frames alone, where more was asked for, would pass for frames that need nothing more. */
function requireRules({ name, tables }: FileCollection, wanted: Wanted): void {
  const names = (['calibrations', 'products'] as const).filter((feature) => wanted[feature]);
  if (!tables.some(({ features }) => names.some((feature) => features[feature])))
    throw invalid(`The table ${name} has no rules for ${names.join(' or ')}. Leave out WITH.`);
}

function totalSize(files: readonly ArchivedFile[]): number {
  return files.reduce((sum, { size = 0 }) => sum + size, 0);
}
