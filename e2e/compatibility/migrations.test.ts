import { ROOT } from '../harness/processes';
import { migrationHashes, readReleases } from './fixture';

// A database that has run a migration never runs it again, so an edit would reach only new ones.
it.each(readReleases())('no migration of release $name was edited or removed', ({ release }) => {
  expect(release.migrations).not.toEqual({});
  expect(migrationHashes(ROOT)).toMatchObject(release.migrations);
});
