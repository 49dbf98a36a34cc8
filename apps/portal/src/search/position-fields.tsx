import type { ReactNode } from 'react';
import { Choice, FileButton, TextField } from '../site/field';
import { MAX_SHARED_LIST, type Change, type Search } from './search';
import { readTextFile } from './targets';
import { UNITS } from './to-adql';

const SHAPES = { cone: 'Cone', box: 'Box', polygon: 'Polygon', list: 'Target list' };

interface Props {
  readonly search: Search;
  readonly change: Change;
  /** How the typed position was understood. */
  readonly found: string | undefined;
}

export function PositionFields({ search, change, found }: Props): ReactNode {
  const { shape } = search;
  const size = (label: string, key: 'radius' | 'width' | 'height'): ReactNode => (
    <TextField
      label={label}
      inputMode="decimal"
      value={search[key]}
      onChange={(value) => change({ [key]: value })}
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
          hint={found ?? 'M45 · 238.0 27.6 · 15:52:00 +27:36:00 · 44.5 50.1 gal'}
          value={search.at}
          onChange={(at) => change({ at })}
        />
      )}
      {shape === 'polygon' && (
        <TextField
          label="Vertices"
          lines={4}
          hint="One position on each line."
          value={search.vertices}
          onChange={(vertices) => change({ vertices })}
        />
      )}
      {shape === 'list' && (
        <>
          <TextField
            label="Targets"
            lines={5}
            hint={
              search.targets.length > MAX_SHARED_LIST
                ? 'This list is too long for a link, so it stays in this tab.'
                : 'On each line: a name, a position, or “label, RA, Dec”.'
            }
            value={search.targets}
            onChange={(targets) => change({ targets })}
          />
          <FileButton
            label="Open a list…"
            onFile={(file) => void readTextFile(file).then((targets) => change({ targets }))}
          />
        </>
      )}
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
            value={search.unit}
            options={Object.keys(UNITS).map((unit) => [unit, unit])}
            onChange={(unit) => change({ unit })}
          />
        </div>
      )}
    </fieldset>
  );
}
