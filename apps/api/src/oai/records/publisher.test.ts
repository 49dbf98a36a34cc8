import { publisherOf } from './publisher';

const SETTINGS = { siteName: 'Set', siteDescription: 'By a setting' };
const registry = { authority: 'Obs.Example', publisher: 'Example Observatory' };
const contact = { email: 'archive@obs.example' };

it('fills in what a record needs and the site does not say', () => {
  expect(publisherOf({ registry, contact }, SETTINGS)).toMatchObject({
    authorityId: 'ivo://obs.example',
    archiveName: 'Set',
    contactName: 'Example Observatory',
    subjects: ['observational-astronomy'],
  });
});

it.each([
  [{ contact }, /authority is missing.*publisher is missing/],
  [{ registry, contact: { name: 'Desk' } }, /yet. site.contact.email is missing/],
  [{ registry, contact: { email: 'desk@localhost' } }, /email must be an address/],
  [{ registry: { ...registry, authority: 'ivo://obs.example' }, contact }, /not "ivo:/],
])('says what is wrong with %j', (site, reason) => {
  expect(() => publisherOf(site, SETTINGS)).toThrow(reason);
});
