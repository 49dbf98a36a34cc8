import type { HeaderChoices } from '@almagest/archive/publishing';
import { OpenFile, readFitsKeywords, type Card, type ReadOptions } from '@almagest/formats';
import type { FoundFile } from './fits-files';
import { Keywords } from './keywords';
import { framePosition, type FramePosition } from './position/frame-position';
import { ImageFields } from './position/image-field';
import type { OnRemark, Remark } from './remarks';
import { frameTime, type FrameTime } from './time/frame-time';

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
  const remarks: Remark[] = [];
  const remark: OnRemark = (kind, detail) => {
    if (!remarks.some((made) => made.kind === kind && made.detail === detail))
      remarks.push({ kind, detail });
  };
  const images = new ImageFields();
  let imageCount = 0;
  const onImage = (image: ReadonlyMap<string, Card>): void => {
    imageCount++;
    images.add(new Keywords(image));
  };
  const onDamage = (cause: string): void => remark('damaged', cause.replace(/\.$/, ''));
  const opened = await OpenFile.open(file.path);
  const cards = await readFitsKeywords(opened, onImage, onDamage).finally(() => opened.close());
  const keywords = new Keywords(cards);
  if (imageCount === 0) images.add(keywords);

  const time = frameTime(keywords, choices, remark);
  const evidence = { keywords, field: images.combined(remark), mjd: time?.mjd };
  return { file, keywords, position: framePosition(evidence, choices, remark), time, remarks };
}
