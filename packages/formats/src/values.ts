// The reader of times, by itself. It needs nothing from Node, so a browser can load it.
export { readTime } from './input/text-times';
