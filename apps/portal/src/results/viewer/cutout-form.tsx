import type { ReactNode } from 'react';
import { address, request } from '../../service/http';
import { Choice, TextField } from '../../site/field';
import { Problem } from '../../site/states';
import { useDownload, type Held } from '../use-download';
import { OFF_THE_IMAGE, type Region, type RegionFields } from './region';

interface Props {
  /** The file's DataLink ID. */
  readonly id: string;
  readonly fields: RegionFields;
  readonly onChange: (fields: RegionFields) => void;
  /** What the fields say, or what is wrong with them. */
  readonly region: Region | Error;
}

export function CutoutForm({ id, fields, onChange, region }: Props): ReactNode {
  const [download, status] = useDownload();
  const isFilledIn = [
    fields.centre,
    ...(fields.shape === 'circle' ? [fields.radius] : [fields.width, fields.height]),
  ].every((text) => text.trim() !== '');
  const size = (label: string, key: 'radius' | 'width' | 'height'): ReactNode => (
    <TextField
      label={`${label} (″)`}
      inputMode="decimal"
      value={fields[key]}
      onChange={(text) => onChange({ ...fields, [key]: text })}
    />
  );
  return (
    <form
      className="stack"
      aria-label="Cutout"
      onSubmit={(event) => {
        event.preventDefault();
        if (region instanceof Error) return;
        download({ what: 'the cutout', prepare: (signal) => fetchCutout(id, region, signal) });
      }}
    >
      <fieldset>
        <legend>Cutout</legend>
        <TextField
          label="Centre"
          placeholder="15:52:00 +27:36:00"
          hint="Type a position, or use Draw and drag on the image."
          value={fields.centre}
          onChange={(centre) => onChange({ ...fields, centre })}
        />
        <div className="row">
          <Choice
            label="Shape"
            value={fields.shape}
            options={[
              ['circle', 'Circle'],
              ['box', 'Box'],
            ]}
            onChange={(shape) => onChange({ ...fields, shape })}
          />
          {fields.shape === 'circle' && size('Radius', 'radius')}
          {fields.shape === 'box' && size('Width', 'width')}
          {fields.shape === 'box' && size('Height', 'height')}
        </div>
      </fieldset>
      {isFilledIn && region instanceof Error && <Problem error={region} />}
      <button className="primary" disabled={region instanceof Error}>
        Download the cutout
      </button>
      {status}
    </form>
  );
}

/** The page fetches it, since a browser would take the empty answer for a region off the image without a word. */
async function fetchCutout(id: string, { parameters }: Region, signal: AbortSignal): Promise<Held> {
  const response = await request(address('/soda', { ID: id, ...parameters }), { signal });
  if (response.status === 204) throw new Error(OFF_THE_IMAGE);
  const disposition = response.headers.get('content-disposition') ?? '';
  const [, name = 'cutout.fits'] = /filename="([^"]+)"/.exec(disposition) ?? [];
  const blob = await response.blob();
  return { blob, name, size: blob.size };
}
