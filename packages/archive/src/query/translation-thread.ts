import { parentPort, workerData } from 'node:worker_threads';
import { translateTask, type TranslationTask } from './translation';

parentPort?.postMessage(translateTask(workerData as TranslationTask));
