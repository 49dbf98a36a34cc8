import type { ReactNode } from 'react';
import { address, request } from '../../service/http';
import { Choice, TextField } from '../../site/field';
import { Problem } from '../../site/states';
import { describeLocated, originOf, type Located } from '../../targets/locate';
import { pointingWarning } from '../../targets/pointing-warning';
import { useDownload, type Held } from '../use-download';
import { OFF_THE_IMAGE, type Region, type RegionFields } from './region';

interface Props {
  /** The file's DataLink ID. */
  readonly id: string;
  readonly fields: RegionFields;
  readonly onChange: (fields: RegionFields) => void;
  /** Undefined while its field is empty, or its name is looked up. */
  readonly centre: Located | Error | undefined;
  /** What the fields say, or what is wrong with them. Undefined while the centre is. */
  readonly region: Region | Error | undefined;
}

const CENTRE_HINT = 'Type a name or a position, or use Draw and drag on the image.';

export function CutoutForm({ id, fields, onChange, centre, region }: Props): ReactNode {
  const [download, status] = useDownload(fields);
  const located = centre instanceof Error ? undefined : centre;
  const isLookingUp = !centre && fields.centre.trim() !== '';
  const found = located && originOf(located) ? describeLocated(located) : undefined;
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
        if (!region || region instanceof Error) return;
        download({ what: 'the cutout', prepare: (signal) => fetchCutout(id, region, signal) });
      }}
    >
      <fieldset>
        <legend>Cutout</legend>
        <TextField
          label="Centre"
          placeholder="15:52:00 +27:36:00"
          hint={isLookingUp ? 'Looking…' : (found ?? CENTRE_HINT)}
          value={fields.centre}
          onChange={(text) => onChange({ ...fields, centre: text })}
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
      {located?.isPointing && <p className="notice">{pointingWarning([fields.centre.trim()])}</p>}
      {(isFilledIn || centre instanceof Error) && region instanceof Error && (
        <Problem error={region} />
      )}
      <button className="primary" disabled={!region || region instanceof Error}>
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
