// The readers of single values. They need nothing from Node, so a browser can load them.
export { readSexagesimal } from './input/sexagesimal';
export { readTime } from './input/text-times';
