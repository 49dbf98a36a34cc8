import { MoreThan, type FindOptionsWhere, type Repository } from 'typeorm';
import type { Job } from './job';

const PAGE_SIZE = 500;

export type JobReference = Pick<Job, 'id' | 'kind' | 'quotaKey' | 'attempt' | 'interruptions'>;

/** All jobs that meet a condition, a page at a time and without their parameters, which may be long. */
export async function* pagesOfJobs(
  table: Repository<Job>,
  where: FindOptionsWhere<Job>,
): AsyncGenerator<JobReference[]> {
  for (let after = ''; ;) {
    const page = await table.find({
      select: { id: true, kind: true, quotaKey: true, attempt: true, interruptions: true },
      where: { ...where, id: MoreThan(after) },
      order: { id: 'ASC' },
      take: PAGE_SIZE,
    });
    const last = page.at(-1);
    if (!last) return;
    yield page;
    if (page.length < PAGE_SIZE) return;
    after = last.id;
  }
}
