import type { Config } from '../config/config';
import type { Queryable } from '../database/queryable';
import { readUsage, type UsageLine, type UsageRequest } from '../usage/usage-report';
import type { Availability, AvailabilityCheck } from './availability';
import { readJobStatistics } from './job-statistics';
import { readProcesses, type Process } from './presence';
import { readStorageUse, type StorageUse } from './storage-use';

export interface ServiceStatus extends Availability {
  readonly queue: {
    readonly waiting: number;
    readonly running: number;
    readonly longestWaitSeconds: number;
  };
  readonly processes: readonly Process[];
}

/** The state of the whole installation, for the operator's page. */
export class Overview {
  constructor(
    private readonly config: Config,
    private readonly client: Queryable,
    private readonly availability: AvailabilityCheck,
  ) {}

  async status(): Promise<ServiceStatus> {
    const [availability, jobs, processes] = await Promise.all([
      this.availability.check(),
      readJobStatistics(this.client),
      readProcesses(this.client),
    ]);
    const { queued = 0, executing = 0, oldestQueuedSeconds = 0 } = jobs ?? {};
    const queue = { waiting: queued, running: executing, longestWaitSeconds: oldestQueuedSeconds };
    return { ...availability, queue, processes };
  }

  storage(): Promise<StorageUse> {
    return readStorageUse(this.client, this.config);
  }

  usage(request: UsageRequest): Promise<UsageLine[]> {
    return readUsage(this.client, request);
  }
}
