import { readNumber } from '@almagest/sky';
import { useMemo, useState, type ReactNode } from 'react';
import { useKept } from '../../service/kept';
import { Choice, TextField } from '../../site/field';
import { cutsOf, type Cuts, type CutsRule } from './cuts';
import type { Pixels } from './images';
import { STRETCHES, type Stretch } from './stretch';

const RULES: readonly CutsRule[] = ['zscale', '99.5%', 'min–max'];

export interface Shading {
  readonly cuts: Cuts;
  readonly stretch: Stretch;
}

/**
 * Gives how values become greys, and the fields for choosing that. The stretch and the rule for
 * the cuts stay for the next frame.
 *
 * Binning lowers the noise, so cuts from a large image's overview alone would be too narrow for
 * its single pixels. `sample` has some of those.
 */
export function useShading(
  overview: Pixels | null | undefined,
  sample: Pixels | null | undefined,
): [Shading, ReactNode] {
  const [stretch, setStretch] = useKept<Stretch>('viewer stretch', 'linear');
  const [rule, setRule] = useKept<CutsRule>('viewer cuts', 'zscale');
  const [typed, setTyped] = useState<readonly [low: string, high: string]>();
  const ruled = useMemo(
    () =>
      cutsOf(
        rule,
        [overview, sample].flatMap((pixels) => (pixels ? [pixels.values] : [])),
      ),
    [rule, overview, sample],
  );
  const [lowText = '', highText = ''] =
    typed ?? ruled.map((cut) => String(Number(cut.toPrecision(7))));
  const [low = NaN, high = NaN] = [readNumber(lowText.trim()), readNumber(highText.trim())];
  const isUsable = typed !== undefined && low < high;
  const shading = useMemo(
    (): Shading => ({ cuts: isUsable ? [low, high] : ruled, stretch }),
    [isUsable, low, high, ruled, stretch],
  );
  return [
    shading,
    <fieldset key="shading">
      <legend>Display</legend>
      <div className="row">
        <Choice
          label="Stretch"
          value={stretch}
          options={(Object.keys(STRETCHES) as Stretch[]).map((name) => [name, name])}
          onChange={setStretch}
        />
        <Choice<CutsRule | 'typed'>
          label="Cuts"
          value={typed ? 'typed' : rule}
          options={[...RULES, 'typed' as const].map((name) => [name, name])}
          onChange={(chosen) => {
            setTyped(chosen === 'typed' ? [lowText, highText] : undefined);
            if (chosen !== 'typed') setRule(chosen);
          }}
        />
      </div>
      <div className="row">
        <TextField
          label="Black at"
          value={lowText}
          onChange={(text) => setTyped([text, highText])}
        />
        <TextField
          label="White at"
          value={highText}
          onChange={(text) => setTyped([lowText, text])}
        />
      </div>
      {typed && !isUsable && (
        <small className="warning">
          The cuts must be numbers, with black below white. Until then, those of {rule} are used.
        </small>
      )}
    </fieldset>,
  ];
}
