import { useQuery, type UseQueryResult } from '@tanstack/react-query';
import type { FileImages } from '../../../contract/images';
import { address, getJson, request } from '../../service/http';
import type { Window } from './viewport';

/** One plane of one of a file's images. */
export interface Plane {
  /** The file's DataLink ID. */
  readonly id: string;
  readonly hdu: number;
  readonly plane: number;
}

/** A window's values, row by row from the bottom. */
export interface Pixels extends Window {
  readonly plane: number;
  readonly columns: number;
  readonly values: Float32Array;
}

export function useImages(id: string): UseQueryResult<FileImages> {
  return useQuery({
    queryKey: ['images', id],
    queryFn: ({ signal }) => getJson<FileImages>(address('/api/images', { id }), { signal }),
    gcTime: 0,
  });
}

/** While another window of the same plane loads, it gives the earlier one. Without a window it asks for nothing. */
export function usePixels(
  source: Plane,
  window: Window | undefined,
): UseQueryResult<Pixels | null> {
  return useQuery({
    queryKey: ['pixels', source, window],
    queryFn: ({ signal }) => (window ? fetchPixels(source, window, signal) : null),
    placeholderData: (earlier) => (earlier?.plane === source.plane ? earlier : undefined),
    structuralSharing: false,
    gcTime: 0,
  });
}

async function fetchPixels(source: Plane, window: Window, signal: AbortSignal): Promise<Pixels> {
  const parameters = Object.entries({ ...source, ...window }).map(
    ([name, value]): [string, string] => [name, String(value)],
  );
  const path = address('/api/images/pixels', Object.fromEntries(parameters));
  const values = new Float32Array(await (await request(path, { signal })).arrayBuffer());
  return { ...window, plane: source.plane, columns: Math.ceil(window.width / window.bin), values };
}

/** The value at a pixel, counted from 1. Undefined outside the window. */
export function valueAt(pixels: Pixels, pixelX: number, pixelY: number): number | undefined {
  const { x, y, width, height, bin, columns, values } = pixels;
  const [right, up] = [pixelX - 1 - x, pixelY - 1 - y];
  if (right < 0 || up < 0 || right >= width || up >= height) return undefined;
  return values[Math.floor(up / bin) * columns + Math.floor(right / bin)];
}
