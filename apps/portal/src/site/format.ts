import type { ColumnInfo } from '../../contract';
import type { Cell } from '../service/tap';

export function counted(count: number, noun: string): string {
  return `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;
}

export function formatBytes(bytes: number): string {
  const power = Math.min(4, Math.floor(Math.log10(Math.max(1, bytes)) / 3));
  return `${Number((bytes / 1000 ** power).toPrecision(3))} ${['bytes', 'kB', 'MB', 'GB', 'TB'][power] ?? ''}`;
}

export function formatSeconds(seconds: number): string {
  return seconds < 60
    ? `${seconds.toFixed(seconds < 1 ? 2 : 1)} s`
    : `${Math.floor(seconds / 60)} min ${Math.floor(seconds % 60)} s`;
}

export function formatMoment(iso: string): string {
  return new Date(iso).toLocaleString('en-GB', {
    day: 'numeric',
    month: 'short',
    hour: '2-digit',
    minute: '2-digit',
  });
}

export function cellText(cell: Cell | undefined): string {
  if (cell === null || cell === undefined) return '';
  return typeof cell === 'object'
    ? cell.map((item) => cellText(item) || 'null').join(' ')
    : String(cell);
}

export function isNumeric({ type }: ColumnInfo): boolean {
  return ['short', 'int', 'long', 'float', 'double'].includes(type);
}

export function isTime({ type }: ColumnInfo): boolean {
  return type === 'date' || type === 'timestamp';
}

export function withUnit({ name, unit }: ColumnInfo): string {
  return unit ? `${name} (${unit})` : name;
}
