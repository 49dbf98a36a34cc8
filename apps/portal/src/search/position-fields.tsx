import type { ReactNode } from 'react';
import { Choice, TextField, Tick } from '../site/field';
import { ListField } from '../targets/list-field';
import { listFieldsOf } from '../targets/list-reading';
import { partsOfSize, UNITS } from '../targets/sizes';
import type { Change, Search } from './search';

const SHAPES = { cone: 'Cone', box: 'Box', polygon: 'Polygon', list: 'Target list' };

interface Props {
  readonly search: Search;
  readonly change: Change;
  /** How the typed position was understood. */
  readonly found: string | undefined;
}

export function PositionFields({ search, change, found }: Props): ReactNode {
  const { shape } = search;
  const sizes = shape === 'box' ? (['width', 'height'] as const) : (['radius'] as const);
  // The menu must not name one unit while all sizes are typed in another.
  const [typedUnit, ...otherUnits] = new Set(sizes.map((key) => partsOfSize(search[key])[1]));
  const chooseUnit = (unit: string): void =>
    change({ unit, ...Object.fromEntries(sizes.map((key) => [key, partsOfSize(search[key])[0]])) });
  const size = (label: string, key: 'radius' | 'width' | 'height'): ReactNode => (
    <TextField
      label={label}
      inputMode="decimal"
      value={search[key]}
      onChange={(value) => {
        // The menu keeps a typed unit for the next number, unless a box's other side counts on it.
        const unit = shape === 'box' ? undefined : partsOfSize(value)[1];
        change({ [key]: value, ...(unit && { unit }) });
      }}
    />
  );
  return (
    <fieldset>
      <legend>Position</legend>
      <div className="segments" role="radiogroup" aria-label="Shape">
        {Object.entries(SHAPES).map(([key, label]) => (
          <label key={key}>
            <input
              type="radio"
              name="shape"
              checked={shape === key}
              onChange={() => change({ shape: key })}
            />
            {label}
          </label>
        ))}
      </div>
      {(shape === 'cone' || shape === 'box') && (
        <TextField
          label="Object or position"
          placeholder="Anywhere"
          hint={found ?? 'M45 · 238.0 27.6 · 15:52:00 +27:36:00'}
          value={search.at}
          onChange={(at) => change({ at })}
        />
      )}
      {shape === 'polygon' && (
        <TextField
          label="Vertices"
          lines={4}
          hint="One position on each line. The edges are great circles, so long ones bulge towards the poles."
          value={search.vertices}
          onChange={(vertices) => change({ vertices })}
        />
      )}
      {shape === 'list' && <ListField fields={listFieldsOf(search)} change={change} />}
      {shape !== 'polygon' && (
        <div className="row">
          {shape === 'box' ? (
            <>
              {size('Width', 'width')}
              {size('Height', 'height')}
            </>
          ) : (
            size('Radius', 'radius')
          )}
          <Choice
            label="Unit"
            value={typedUnit && otherUnits.length === 0 ? typedUnit : search.unit}
            options={Object.keys(UNITS).map((unit) => [unit, unit])}
            onChange={chooseUnit}
          />
        </div>
      )}
      {shape === 'box' && (
        <small className={/galactic|ecliptic/.test(found ?? '') ? 'warning' : undefined}>
          The whole width lies east to west on the sky, and the height along Dec. For a galactic or
          ecliptic strip, use a polygon or conditions.
        </small>
      )}
      {(shape === 'cone' || shape === 'box') && search.at.trim() && (
        <Tick
          value={search.separation !== ''}
          onChange={(on) => change({ separation: on ? '1' : '' })}
        >
          Add the separation from the centre
        </Tick>
      )}
      {shape === 'list' && (
        <Tick value={search.nearest !== ''} onChange={(on) => change({ nearest: on ? '1' : '' })}>
          Nearest match only
        </Tick>
      )}
    </fieldset>
  );
}
