export { findHome, runningEnvironment } from './instance';
export { LocalStack } from './local-stack';
