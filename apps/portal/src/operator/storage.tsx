import type { ReactNode } from 'react';
import type { Storage } from '../../contract/operator';
import { formatBytes } from '../site/format';
import { Figures, Section, Tally } from './parts';
import { useWatched } from './watching';

export function StorageUse(): ReactNode {
  return (
    <Section title="Storage" query={useWatched<Storage>('storage', 60)}>
      {({ database, results, homeDisk, tables }) => (
        <>
          <Figures
            values={{
              Database: formatBytes(database),
              'Stored results': formatBytes(results),
              'Free for the home folder': formatBytes(homeDisk.free),
              'Size of that disk': formatBytes(homeDisk.total),
            }}
          />
          <Tally
            label="Sizes of the tables"
            titles={['Table', 'Size, with indexes']}
            rows={tables.map(({ name, bytes }) => [name, formatBytes(bytes)])}
          />
        </>
      )}
    </Section>
  );
}
