import { Jobs, type Job } from '@almagest/archive';
import { Injectable, type PipeTransform } from '@nestjs/common';
import type { FastifyRequest } from 'fastify';
import { callerOf } from '../access/caller';
import { routeArgument } from '../http/route-arguments';
import { readJobAddress, type AddressedJob } from './job-address';

type JobRequest = FastifyRequest<{ Params: { id: string } }>;

/** A pipe, because Nest injects services into pipes but not into decorators. */
@Injectable()
class JobLookup implements PipeTransform {
  constructor(private readonly jobs: Jobs) {}

  transform(request: JobRequest): Promise<Job> {
    return this.jobs.get(readJobAddress(request.params.id).id, callerOf(request));
  }
}

@Injectable()
class ReadableJobLookup implements PipeTransform {
  constructor(private readonly jobs: Jobs) {}

  async transform(request: JobRequest): Promise<AddressedJob> {
    const { id, key } = readJobAddress(request.params.id);
    const caller = callerOf(request);
    const job = await (key ? this.jobs.getByKey(id, key, caller) : this.jobs.get(id, caller));
    return { ...job, key };
  }
}

const wholeRequest = routeArgument((request) => request);

/** Gives a route the job whose `:id` is in its address. A job that the caller may not see is a 404. */
export function RequestedJob(): ParameterDecorator {
  return wholeRequest(JobLookup);
}

/** The same for a route that changes nothing, where the job's key stands in for its owner's credentials. */
export function ReadableJob(): ParameterDecorator {
  return wholeRequest(ReadableJobLookup);
}
