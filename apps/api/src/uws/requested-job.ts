import { Jobs, type Job } from '@almagest/archive';
import { Injectable, type PipeTransform } from '@nestjs/common';
import type { FastifyRequest } from 'fastify';
import { callerOf } from '../access/caller';
import { routeArgument } from '../http/route-arguments';

/** A pipe, because Nest injects services into pipes but not into decorators. */
@Injectable()
class JobLookup implements PipeTransform {
  constructor(private readonly jobs: Jobs) {}

  transform(request: FastifyRequest<{ Params: { id: string } }>): Promise<Job> {
    return this.jobs.get(request.params.id, callerOf(request));
  }
}

const wholeRequest = routeArgument((request) => request);

/** Gives a route the job whose `:id` is in its address. A job that the caller may not see is a 404. */
export function RequestedJob(): ParameterDecorator {
  return wholeRequest(JobLookup);
}
