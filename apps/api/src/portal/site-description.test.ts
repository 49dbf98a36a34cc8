import { readConfig } from '@almagest/archive';
import { describeSite } from './site-description';

const config = readConfig({ ALMAGEST_SITE_NAME: 'Set', ALMAGEST_SITE_DESCRIPTION: 'By a setting' });

it('takes from the settings what the site does not say', () => {
  expect(describeSite({}, config)).toMatchObject({ name: 'Set', description: 'By a setting' });
  expect(describeSite({ name: 'Applied' }, config)).toMatchObject({
    name: 'Applied',
    description: 'By a setting',
  });
});

it("keeps the logo's file to itself", () => {
  const logo = { path: '/srv/private/logo.png', mediaType: 'image/png', digest: 'abc123' };
  const described = describeSite({ logo }, config);
  expect(described.logo).toBe('/api/logo?version=abc123');
  expect(JSON.stringify(described)).not.toContain('private');
});

it.each([
  ['https://licence.example/1', 'https://licence.example/1'],
  ['javascript:alert(1)//https://', undefined],
])('links a licence to %s only if that is a web page', (url, linked) => {
  expect(describeSite({ licence: { name: 'Open', url } }, config).licence?.url).toBe(linked);
});
