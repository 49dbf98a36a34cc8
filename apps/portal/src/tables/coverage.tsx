import { formatName } from '@almagest/adql';
import { useQuery } from '@tanstack/react-query';
import { geoPath } from 'd3-geo';
import { useCallback, useState, type ReactNode } from 'react';
import type { TableInfo } from '../../contract';
import { SELECTED_COLOUR } from '../canvas/picking';
import { querySync } from '../service/tap';
import { Empty, Loaded } from '../site/states';
import { SkyMap, type Painter } from '../sky/sky-map';
import { WHOLE_SKY } from '../sky/view';

const CELL_DEGREES = 4;
/** Coverage reads the whole table, so above this it waits to be asked for. */
const MANY_ROWS = 5_000_000;

type Count = readonly [ra: number, dec: number, rows: number];

export default function Coverage({ table }: { table: TableInfo }): ReactNode {
  const [isWanted, setWanted] = useState((table.rowCount ?? 0) < MANY_ROWS);
  const [ra = '', dec = ''] = table.position?.map(formatName) ?? [];
  const cells = [ra, dec]
    .map((axis) => `${CELL_DEGREES} * FLOOR(${axis} / ${CELL_DEGREES}.0)`)
    .join(', ');
  const query = `SELECT ${cells}, COUNT(*) FROM ${table.listedAs} WHERE ${ra} BETWEEN -360 AND 360 AND ${dec} BETWEEN -90 AND 90 GROUP BY 1, 2`;
  const counts = useQuery({
    queryKey: ['coverage', query],
    queryFn: async ({ signal }) => (await querySync(query, [], signal)).data as readonly Count[],
    enabled: isWanted,
  });
  if (!isWanted)
    return (
      <Empty title="Sky coverage">
        <button type="button" onClick={() => setWanted(true)}>
          Work it out
        </button>
      </Empty>
    );
  return (
    <Loaded query={counts} waiting="Working out the sky coverage…">
      {(data) => <CoverageMap counts={data} />}
    </Loaded>
  );
}

function CoverageMap({ counts }: { counts: readonly Count[] }): ReactNode {
  const paint: Painter = useCallback(
    (context, _, projection) => {
      const density = ([, dec, rows]: Count): number =>
        rows / Math.max(0.03, Math.cos(((dec + CELL_DEGREES / 2) * Math.PI) / 180));
      const densest = Math.max(...counts.map(density));
      const path = geoPath(projection, context);
      context.fillStyle = SELECTED_COLOUR;
      for (const count of counts) {
        const [west, south] = count;
        const [east, north] = [west + CELL_DEGREES, Math.min(89.99, south + CELL_DEGREES)];
        const bottom = Math.min(89.9, Math.max(-89.99, south));
        context.globalAlpha = 0.15 + 0.8 * Math.sqrt(density(count) / densest);
        context.beginPath();
        path({
          type: 'Polygon',
          coordinates: [
            [
              [west, bottom],
              [west, north],
              [east, north],
              [east, bottom],
              [west, bottom],
            ],
          ],
        });
        context.fill();
      }
    },
    [counts],
  );
  return <SkyMap label="Sky coverage" home={WHOLE_SKY} paint={paint} />;
}
