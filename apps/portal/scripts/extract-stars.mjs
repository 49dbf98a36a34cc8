// The sky map's stars, to magnitude 6, as [ra, dec, magnitude]. They come from d3-celestial.
import { copyFileSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';

const { resolve } = createRequire(import.meta.url);
const { features } = JSON.parse(readFileSync(resolve('d3-celestial/data/stars.6.json'), 'utf8'));
const stars = features.map(({ geometry, properties }) => [...geometry.coordinates, properties.mag]);

mkdirSync('public', { recursive: true });
writeFileSync('public/stars.json', JSON.stringify(stars));
copyFileSync(resolve('d3-celestial/LICENSE'), 'public/stars-licence.txt');
