import { ArchiveError, type Config } from '@almagest/archive';
import { Inject, Injectable, type CanActivate, type ExecutionContext } from '@nestjs/common';
import type { FastifyRequest } from 'fastify';
import { CONFIG } from '../archive.module';
import { audienceOf } from './allow';
import { usesToken } from './authentication';
import { signedInUser } from './caller';
import { refuseBrowsers, refuseCrossSite } from './cross-site';

/** Holds every request to what its route has declared with `@Allow`. */
@Injectable()
export class AccessGuard implements CanActivate {
  constructor(@Inject(CONFIG) private readonly config: Config) {}

  canActivate(context: ExecutionContext): boolean {
    const request = context.switchToHttp().getRequest<FastifyRequest>();
    switch (audienceOf(context.getHandler())) {
      case 'anyone':
      case 'unidentified':
        return true;
      case 'unidentified-same-origin':
        refuseCrossSite(request, this.config);
        return true;
      case 'unidentified-scripts':
        refuseBrowsers(request);
        return true;
      case 'users':
        signedInUser(request);
        return true;
      case 'users-without-token':
        signedInUser(request);
        if (usesToken(request))
          throw new ArchiveError(
            'forbidden',
            'A token cannot be used for this. Use your password.',
          );
        return true;
      case 'operators':
        if (!signedInUser(request).isOperator)
          throw new ArchiveError('forbidden', "This is for users with the operator's role.");
        return true;
      case undefined:
        return false;
    }
  }
}
