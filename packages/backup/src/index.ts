export type { Contents, Manifest } from './folder/manifest';
export { openBackup, type Backup } from './folder/open-backup';
export { restoreBackup, type Restored } from './restoring/restore';
export { takeBackup, type Taken } from './taking/take-backup';
