import { once } from 'node:events';
import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import { invalid } from '../errors';
import {
  translateTask,
  type Statement,
  type Translated,
  type TranslationTask,
} from './translation';

/** A megabyte of dense ADQL takes seconds, and this much no longer than starting a thread. */
const LONG_QUERY = 32 * 1024;

/** Translates short queries at once, and long ones in turn on a thread, where they hold up no others. */
export class Translator {
  private turn: Promise<unknown> = Promise.resolve();

  async translate(task: TranslationTask, signal: AbortSignal): Promise<Statement> {
    const translated =
      task.query.length < LONG_QUERY ? translateTask(task) : await this.inTurn(task, signal);
    if ('refusal' in translated) throw invalid(translated.refusal);
    return translated;
  }

  private inTurn(task: TranslationTask, signal: AbortSignal): Promise<Translated> {
    const translated = this.turn.then(() => onThread(task, signal));
    this.turn = translated.catch(() => undefined);
    return translated;
  }
}

async function onThread(workerData: TranslationTask, signal: AbortSignal): Promise<Translated> {
  signal.throwIfAborted();
  const thread = new Worker(join(__dirname, 'translation-thread.js'), { workerData });
  try {
    return ((await once(thread, 'message', { signal })) as [Translated])[0];
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'ERR_WORKER_OUT_OF_MEMORY') throw error;
    return {
      refusal: 'The query needs more memory than this service has. Send long lists as an upload.',
    };
  } finally {
    await thread.terminate();
  }
}
