export { listCdsTables } from './cds/readme';
export { writeSpreadsheetCsv } from './delimited/writer';
export type { CoordinateSystem, Field, FieldType } from './field';
export type { Format, LinkService, OutgoingTable, WriteOptions } from './format';
export {
  FormatError,
  type Cell,
  type IncomingField,
  type IncomingTable,
  type Row,
} from './input/incoming-table';
export type { ReadOptions } from './input/read-options';
export { OpenFile } from './open-file';
export { readParquetFiles, type ParquetFileSet } from './parquet/file-set';
export { readTable, readTableOrText, type PlainText } from './read-table';
export { cutLine, isLayoutLine } from './cut-line';
export { findFormat, FORMATS } from './registry';
export { batchRows, firstRows, type RowBatch } from './rows/batches';
export { errorVotable, votableOf } from './votable/document';
export { cutoutDescriptor } from './votable/service-descriptors';
export { toVotableType, type VotableType } from './votable/types';
export { element, optionalElement, xmlDocument, type Markup } from './xml/builder';
export { distinctNames, withDistinctNames } from './text/names';
export { fitsHeaderText } from './fits/file-header';
export { readFitsKeywords } from './fits/file-keywords';
export { FitsFile } from './fits/fits-file';
export type { Hdu, ImageHdu } from './fits/hdu';
export type { Section, Span } from './fits/section';
export { fitsPreview } from './fits/preview';
export { writeHeader as writeFitsHeader, type Card } from './fits/header';
export { ANY_TYPE } from './input/column-survey';
export { readSexagesimal } from './input/sexagesimal';
export { surveyTextTable, type TextColumn } from './input/text-table';
export { readTime } from './input/text-times';
export { isNullWord } from './input/text-values';
export { retypeTable } from './input/typed-table';
