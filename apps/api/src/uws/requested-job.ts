import { Jobs, type Job } from '@almagest/archive';
import { createParamDecorator, Injectable, type PipeTransform } from '@nestjs/common';
import type { FastifyRequest } from 'fastify';
import { callerOf } from '../access/caller';

@Injectable()
class JobLookup implements PipeTransform {
  constructor(private readonly jobs: Jobs) {}

  transform(request: FastifyRequest<{ Params: { id: string } }>): Promise<Job> {
    return this.jobs.get(request.params.id, callerOf(request));
  }
}

const wholeRequest = createParamDecorator((_, context) =>
  context.switchToHttp().getRequest<FastifyRequest>(),
);

/** Gives a route the job in its address, if the caller may see it. */
export function RequestedJob(): ParameterDecorator {
  return wholeRequest(JobLookup);
}
