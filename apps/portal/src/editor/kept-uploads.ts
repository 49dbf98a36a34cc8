import type { Upload } from '../service/tap';

// Files cannot live in an address, so the editor's stay here while the user moves between pages.
let kept: readonly Upload[] = [];

export function keepUploads(uploads: readonly Upload[]): void {
  kept = uploads;
}

export function keptUploads(): readonly Upload[] {
  return kept;
}
