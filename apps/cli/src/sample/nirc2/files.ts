import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { filehand } from './archive-columns';
import { framesOf } from './frames';
import { writeImage } from './images';
import { nightsWithFiles } from './nights';
import { expose } from './pixels';
import { productPath } from './products';
import { reducedPixels, reductionsOf } from './reduction';

/** Writes small synthetic images where the rows of the frames and of their products say they are. */
export async function writeNirc2Files(count: number, root: string): Promise<void> {
  await rm(root, { recursive: true, force: true });
  for (const night of nightsWithFiles(count)) {
    const frames = framesOf(night);
    for (const frame of frames)
      await writeImage(join(root, filehand(frame)), frame, 0, expose(frame));
    for (const reduction of reductionsOf(frames)) {
      const { frame } = reduction;
      await writeImage(join(root, productPath(frame)), frame, 1, reducedPixels(reduction));
    }
  }
}
