export { findHome, runningEnvironment } from './instance';
export { describeExit, type Running } from './keep-running';
export { hasPrivateDatabase, LocalStack } from './local-stack';
export { privateClientPlace, type ClientPlace } from './postgres-clients';
export { postgresSettings } from './postgres-settings';
