// Previews must see the pixels that astropy sees in a tile-compressed image.
import { join } from 'node:path';
import { readBinnedImage } from '../../packages/formats/src/fits/image';
import { OpenFile } from '../../packages/formats/src/open-file';
import { describeWith } from '../harness/needs';
import { currentPython } from '../harness/python';
import { scratchFolder } from '../harness/shared';

const image = (
  type: string,
  compression: string,
  options = {},
  shape = [23, 70],
  tile?: number[],
) => ({
  type,
  shape,
  tile,
  options: { compression_type: compression, ...options },
});

const dithered = (method: number) => ({ quantize_method: method, dither_seed: 9995 });
const LOSSLESS = { quantize_level: 0 };

const IMAGES = [
  ...['RICE_1', 'GZIP_1', 'GZIP_2', 'NOCOMPRESS'].flatMap((compression) => [
    ...['uint8', 'int16', 'uint16', 'int32'].map((type) => image(type, compression)),
    // astropy's -1 is no dithering. The flat rows cannot be quantized, and are gzipped instead.
    ...[-1, 1, 2].map((method) => image('float32', compression, dithered(method))),
    image('float64', compression, dithered(1), [23, 70], [10, 16]),
    image('int16', compression, {}, [3, 23, 70]),
    image('float32', compression, dithered(2), [3, 23, 70], [2, 8, 32]),
  ]),
  ...['uint8', 'int16', 'uint16', 'int32'].map((type) => image(type, 'HCOMPRESS_1')),
  image('int16', 'HCOMPRESS_1', {}, [23, 70], [9, 13]),
  image('float32', 'HCOMPRESS_1', dithered(1), [23, 70], [23, 70]),
  image('float32', 'HCOMPRESS_1', { ...dithered(1), hcomp_scale: 2.5 }, [3, 23, 70]),
  image('float32', 'GZIP_1', LOSSLESS),
  image('float64', 'GZIP_2', LOSSLESS),
  // One tile, which is longer than the sequence of random numbers and than a chunk of the file.
  image('float32', 'RICE_1', dithered(1), [200, 400], [200, 400]),
  image('int32', 'GZIP_2', {}, [200, 400], [200, 400]),
];

async function pixelsOf(path: string) {
  const file = await OpenFile.open(path);
  try {
    return (await readBinnedImage(file, 512)).pixels;
  } finally {
    await file.close();
  }
}

describeWith('current-python')('tile-compressed images', () => {
  it('have the pixels that astropy reads, also inside a gzipped file', async () => {
    const folder = scratchFolder();
    const images = IMAGES.map((each, index) => ({ ...each, path: join(folder, `${index}.fz`) }));
    const planes = await currentPython<(number | null)[][]>('tiled_images.write', images);
    for (const [index, image] of images.entries())
      for (const path of [image.path, `${image.path}.gz`]) {
        const pixels = await pixelsOf(path);
        // astropy rounds to the image's type, and previews calculate in doubles.
        const round = image.type === 'float32' ? Math.fround : Number;
        const tolerance = image.type === 'float64' ? 1e-9 : 0;
        const wrong = planes[index].filter((expected, at) =>
          expected === null
            ? !Number.isNaN(pixels[at])
            : !(Math.abs(round(pixels[at]) - expected) <= tolerance),
        );
        expect({ image, count: pixels.length, wrong: wrong.length }).toEqual({
          image,
          count: planes[index].length,
          wrong: 0,
        });
      }
  });
});
