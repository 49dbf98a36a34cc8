import type { PostgresLimits } from './server';

export type PostgresSettings = Readonly<Record<string, string | number>>;

/**
 * The settings of a PostgreSQL that serves Almagest alone, whether from packages, in Docker or
 * under compose. infra/compose.yaml spells them out, and a test holds it to these.
 */
export function postgresSettings(
  { backendMemoryBytes, locksPerTransaction }: PostgresLimits,
  machineMemoryBytes: number,
): PostgresSettings {
  const backendMegabytes = backendMemoryBytes / 2 ** 20;
  return {
    jit: 'off',
    max_connections: 300,
    shared_buffers: `${Math.round(Math.min(1024, machineMemoryBytes / 2 ** 20 / 8))}MB`,
    // Sorts and index builds must turn to the disk well before they reach the limit on memory.
    work_mem: `${Math.floor(Math.min(32, backendMegabytes / 32))}MB`,
    maintenance_work_mem: `${Math.floor(Math.min(256, backendMegabytes / 4))}MB`,
    max_wal_size: '2GB',
    random_page_cost: 1.5,
    // Containers often have too little room in /dev/shm for parallel queries.
    dynamic_shared_memory_type: 'sysv',
    log_min_error_statement: 'fatal',
    ...(locksPerTransaction && { max_locks_per_transaction: locksPerTransaction }),
  };
}

/** As the program `postgres` takes them. */
export function asOptions(settings: PostgresSettings): string[] {
  return Object.entries(settings).flatMap(([name, value]) => ['-c', `${name}=${value}`]);
}
