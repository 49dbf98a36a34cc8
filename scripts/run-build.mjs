import process from 'node:process';
import { build } from './build.mjs';

build(process.argv.slice(2));
