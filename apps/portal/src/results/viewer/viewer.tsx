import type { SkyPoint, Wcs } from '@almagest/sky';
import { useMemo, useState, type ReactNode } from 'react';
import type { FileImages, ImageInfo } from '../../../contract/images';
import { Choice, TextField } from '../../site/field';
import { Loaded, Problem } from '../../site/states';
import { CutoutForm } from './cutout-form';
import { ImageSurface } from './image-surface';
import { useImages, usePixels } from './images';
import { wcsOf } from './orientation';
import { drawn, NO_REGION, readRegion, type Region, type RegionFields } from './region';
import { useShading } from './shading';
import { useCentre } from './use-centre';
import { overviewOf, sampleOf } from './viewport';

/** Shows the images of the FITS file with this DataLink ID, and cuts regions out of them. */
export default function Viewer({ id }: { id: string }): ReactNode {
  return (
    <Loaded query={useImages(id)} waiting="Opening the file…">
      {(file) => <Images id={id} {...file} />}
    </Loaded>
  );
}

function Images({ id, images, maxValues }: FileImages & { id: string }): ReactNode {
  const [chosen, choose] = useState<string>();
  const image = images.find(({ hdu }) => String(hdu) === chosen) ?? images[0];
  if (!image) return <p className="notice">This file has no image.</p>;
  const choice =
    images.length > 1 ? (
      <Choice
        label="Image (HDU)"
        value={String(image.hdu)}
        options={images.map((each) => [String(each.hdu), describeImage(each)])}
        onChange={choose}
      />
    ) : (
      <p className="muted">{describeImage(image)}</p>
    );
  return (
    <>
      <div className="bar start">{choice}</div>
      <ImagePanels key={image.hdu} id={id} image={image} maxValues={maxValues} />
    </>
  );
}

function describeImage({ hdu, name, width, height, planes }: ImageInfo): string {
  const lengths = [width, height, ...(planes > 1 ? [planes] : [])].join(' × ');
  return `HDU ${hdu}${name ? ` (${name})` : ''}: ${lengths} pixels`;
}

interface PanelsProps {
  readonly id: string;
  readonly image: ImageInfo;
  readonly maxValues: number;
}

function ImagePanels({ id, image, maxValues }: PanelsProps): ReactNode {
  const [plane, planeField] = usePlane(image.planes);
  const source = { id, hdu: image.hdu, plane };
  const whole = overviewOf(image, maxValues);
  const overview = usePixels(source, whole);
  const sample = usePixels(source, whole.bin > 1 ? sampleOf(image) : undefined);
  const [shading, shadingFields] = useShading(overview.data, sample.data);

  const wcsOrCause = useMemo(() => wcsOf(image), [image]);
  const wcs = typeof wcsOrCause === 'string' ? undefined : wcsOrCause;
  const [fields, setFields] = useState(NO_REGION);
  const centre = useCentre(fields.centre);
  const region = useMemo(
    () =>
      centre instanceof Error
        ? centre
        : centre && wcs && regionOrFault(fields, centre.position, wcs),
    [fields, centre, wcs],
  );
  return (
    <div className="viewer">
      <div className="stack">
        <Problem error={overview.error}>
          <button type="button" onClick={() => void overview.refetch()}>
            Try again
          </button>
        </Problem>
        <ImageSurface
          source={source}
          image={image}
          maxValues={maxValues}
          wcs={wcs}
          overview={overview.data}
          isLoading={overview.isFetching || sample.isFetching}
          shading={shading}
          outline={region instanceof Error ? undefined : region?.outline}
          onDraw={wcs && ((from, to) => setFields(drawn(fields, from, to, wcs)))}
        />
      </div>
      <div className="stack">
        {planeField}
        {shadingFields}
        {wcs && (
          <CutoutForm
            id={id}
            fields={fields}
            onChange={setFields}
            centre={centre}
            region={region}
          />
        )}
        {typeof wcsOrCause === 'string' && (
          <p className="notice">This image has no sky positions and no cutouts. {wcsOrCause}</p>
        )}
        {wcs?.caveats.map((caveat) => (
          <small key={caveat} className="warning">
            {caveat}.
          </small>
        ))}
      </div>
    </div>
  );
}

function regionOrFault(fields: RegionFields, centre: SkyPoint, wcs: Wcs): Region | Error {
  try {
    return readRegion(fields, centre, wcs);
  } catch (error) {
    return error as Error;
  }
}

/** Gives a cube's plane, counted from 0, and the field for choosing it. The last one that was typed right stays. */
function usePlane(planes: number): [number, ReactNode] {
  const [{ typed, plane }, setChoice] = useState({ typed: '1', plane: 0 });
  const isPlane = (text: string): boolean => /^[1-9]\d*$/.test(text) && Number(text) <= planes;
  return [
    plane,
    planes > 1 && (
      <TextField
        label="Plane"
        type="number"
        min={1}
        max={planes}
        hint={`From 1 to ${planes}.${isPlane(typed) ? '' : ` Plane ${plane + 1} is shown.`}`}
        value={typed}
        onChange={(text) =>
          setChoice({ typed: text, plane: isPlane(text) ? Number(text) - 1 : plane })
        }
      />
    ),
  ];
}
