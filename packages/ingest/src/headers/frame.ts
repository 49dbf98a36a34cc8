import type { HeaderChoices } from '@almagest/archive/publishing';
import { OpenFile, readFitsKeywords, type ReadOptions } from '@almagest/formats';
import type { FoundFile } from './fits-files';
import { Keywords } from './keywords';
import { framePosition, type FramePosition } from './position/frame-position';
import { ImageFields } from './position/image-field';
import type { OnRemark, Remark } from './remarks';
import { frameTime, type FrameTime } from './time/frame-time';

const CARD_BYTES = 80;

/** A FITS file, and what its headers say of it. */
export interface Frame {
  readonly file: FoundFile;
  readonly keywords: Keywords;
  readonly position: FramePosition | undefined;
  readonly time: FrameTime | undefined;
  readonly remarks: Remark[];
}

export async function readFrame(
  file: FoundFile,
  choices: HeaderChoices & Pick<ReadOptions, 'dateOrder'>,
): Promise<Frame> {
  const images = new ImageFields();
  let imageCount = 0;
  const opened = await OpenFile.open(file.path);
  const cards = await readFitsKeywords(opened, (image) => {
    imageCount++;
    images.add(new Keywords(image));
  }).finally(() => opened.close());
  const keywords = new Keywords(cards);
  if (imageCount === 0) images.add(keywords);

  const remarks: Remark[] = [];
  const remark: OnRemark = (kind, detail) => {
    if (!remarks.some((made) => made.kind === kind && made.detail === detail))
      remarks.push({ kind, detail });
  };
  if (file.size < leastSizeOf(file, keywords)) remark('cutShort', `${file.size} bytes`);
  const time = frameTime(keywords, choices, remark);
  const evidence = { keywords, field: images.combined(remark), mjd: time?.mjd };
  return { file, keywords, position: framePosition(evidence, choices, remark), time, remarks };
}

/** Its cards and the pixels of the first image. Nothing is known of a packed file's size. */
function leastSizeOf({ path }: FoundFile, keywords: Keywords): number {
  const axes = keywords.number('NAXIS') ?? 0;
  if (axes < 1 || axes > 999 || /\.(gz|fz)$/i.test(path) || keywords.cards.has('ZCMPTYPE'))
    return 0;
  const lengths = Array.from(
    { length: axes },
    (_, axis) => keywords.number(`NAXIS${axis + 1}`) ?? 0,
  );
  const bytes = lengths.reduce(
    (product, length) => product * length,
    Math.abs(keywords.number('BITPIX') ?? 0) / 8,
  );
  return CARD_BYTES * keywords.cards.size + bytes;
}
