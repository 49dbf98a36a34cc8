// What the routes under /api/images give the portal's viewer. Both name a file by its DataLink ID.
// An error is JSON with its cause in `error`, as on the other routes under /api.

/** An HDU of a FITS file that holds an image or a cube. */
export interface ImageInfo {
  /** Its place in the file. The primary HDU is 0. */
  readonly hdu: number;
  /** EXTNAME, followed by EXTVER if that is there, as in "SCI,2". */
  readonly name: string | undefined;
  /** The lengths of the first two axes. */
  readonly width: number;
  readonly height: number;
  /** The product of the other axes' lengths. A plain image has 1. */
  readonly planes: number;
  /** BUNIT. */
  readonly unit: string | undefined;
  /**
   * The keywords that `readWcs` of @almagest/sky looks at, with those that the image takes from
   * another HDU. It is empty without a usable WCS. That maps a plane only if its `axes` are 1 and 2.
   */
  readonly wcsKeywords: Readonly<Record<string, string | number>>;
}

/** `GET /api/images?ID=…`. A FITS file without images has an empty list. */
export interface FileImages {
  readonly images: readonly ImageInfo[];
  /** The most values that one request for pixels may give. */
  readonly maxValues: number;
}

/**
 * The parameters of `GET /api/images/pixels`. Indexes start at 0, so the pixel at X and Y is
 * (X + 1, Y + 1) to a WCS. The window must lie within the image.
 *
 * The answer is `application/octet-stream`: little-endian float32, in ceil(HEIGHT / BIN) rows of
 * ceil(WIDTH / BIN) values, from row Y upwards. A value is the mean of BIN × BIN pixels after BSCALE
 * and BZERO. Blank pixels are left out of the mean, which is NaN if all are blank.
 */
export interface PixelsRequest {
  readonly ID: string;
  /** By default the first image. */
  readonly HDU?: number;
  /** By default 0, as are X and Y. */
  readonly PLANE?: number;
  readonly X?: number;
  readonly Y?: number;
  /** By default up to the image's edge, as is HEIGHT. */
  readonly WIDTH?: number;
  readonly HEIGHT?: number;
  /** By default 1. */
  readonly BIN?: number;
}
