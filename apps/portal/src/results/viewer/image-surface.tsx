import type { Wcs } from '@almagest/sky';
import { useEffect, useMemo, useRef, useState, type ReactNode } from 'react';
import type { ImageInfo } from '../../../contract/images';
import type { Point } from '../../canvas/picking';
import { Surface } from '../../canvas/surface';
import { Problem } from '../../site/states';
import { cleared, useSize } from '../../site/use-size';
import { useSettled } from '../../targets/use-settled';
import {
  drawCompass,
  drawCross,
  drawPicture,
  drawRegion,
  pictureOf,
  type Picture,
} from './drawing';
import { usePixels, type Pixels, type Plane } from './images';
import { compassAt, describeCompass } from './orientation';
import { Readout } from './readout';
import type { Shading } from './shading';
import {
  detailOf,
  fitted,
  framing,
  panned,
  toImage,
  toScreen,
  zoomed,
  type Viewport,
  type Window,
} from './viewport';

interface Props {
  readonly source: Plane;
  readonly image: ImageInfo;
  readonly maxValues: number;
  readonly wcs: Wcs | undefined;
  readonly overview: Pixels | null | undefined;
  readonly isLoading: boolean;
  readonly shading: Shading;
  /** Of the region, in the image's pixels. */
  readonly outline: readonly Point[] | undefined;
  /** Takes the image's pixels. Undefined if no region can be drawn. */
  readonly onDraw: ((from: Point, to: Point) => void) | undefined;
}

/** The image to pan and zoom in, which fetches the detail that comes into view, and what is under the pointer. */
export function ImageSurface(props: Props): ReactNode {
  const { source, image, maxValues, wcs, overview, shading, outline, onDraw } = props;
  const [watch, screen] = useSize();
  const home = useMemo(() => fitted(image, screen), [image, screen]);
  const [viewport = home, setViewport] = useState<Viewport>();
  const [pointer, setPointer] = useState<Point>();
  const isLaidOut = screen.width > 0;

  const wanted = JSON.stringify(
    (isLaidOut && detailOf(viewport, image, screen, maxValues)) || null,
  );
  const settled = useSettled(wanted);
  const detail = usePixels(source, (JSON.parse(settled) as Window | null) ?? undefined);
  const [coarse, fine] = [usePicture(overview, shading), usePicture(detail.data, shading)];
  const compass = useMemo(() => wcs && compassAt(wcs, viewport.centre), [wcs, viewport]);

  const canvas = useRef<HTMLCanvasElement>(null);
  useEffect(() => {
    const frame = requestAnimationFrame(() => {
      const context = cleared(canvas.current, screen);
      if (!context) return;
      for (const picture of [coarse, fine])
        if (picture) drawPicture(context, picture, viewport, screen);
      if (outline)
        drawRegion(
          context,
          outline.map((pixel) => toScreen(viewport, screen, pixel)),
        );
      if (compass) drawCompass(context, compass, screen);
      drawCross(context, pointer ?? toScreen(viewport, screen, viewport.centre));
    });
    return () => cancelAnimationFrame(frame);
  }, [coarse, fine, viewport, screen, outline, compass, pointer]);

  const pixelAt = (point: Point): Point => toImage(viewport, screen, point);
  const isBusy = props.isLoading || wanted !== settled || detail.isFetching;
  return (
    <>
      <div className="panel view sky">
        <Surface
          label={compass ? `The image. ${describeCompass(compass)}` : 'The image'}
          watch={watch}
          dragging="pans"
          onPan={(step) => setViewport((old = home) => panned(old, step, image))}
          onZoom={(factor, around) =>
            setViewport((old = home) => zoomed(old, factor, image, screen, around))
          }
          onFit={() => setViewport(undefined)}
          onPoint={setPointer}
          tools={
            outline?.[0] && (
              <button type="button" onClick={() => setViewport(framing(outline, image, screen))}>
                Go to region
              </button>
            )
          }
          drawing={
            onDraw && { verb: 'Draw', onDraw: ({ from, to }) => onDraw(pixelAt(from), pixelAt(to)) }
          }
        >
          <canvas ref={canvas} />
        </Surface>
        {isBusy && <small className="omission">Loading pixels…</small>}
      </div>
      <Readout
        image={image}
        wcs={wcs}
        layers={[detail.data, overview].flatMap((pixels) => pixels ?? [])}
        point={pointer ? pixelAt(pointer) : viewport.centre}
        isSpoken={!pointer}
      />
      <Problem error={detail.error}>
        <button type="button" onClick={() => void detail.refetch()}>
          Try again
        </button>
      </Problem>
    </>
  );
}

function usePicture(
  pixels: Pixels | null | undefined,
  { cuts, stretch }: Shading,
): Picture | undefined {
  return useMemo(
    () => (pixels ? pictureOf(pixels, cuts, stretch) : undefined),
    [pixels, cuts, stretch],
  );
}
