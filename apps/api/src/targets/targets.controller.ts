import { Controller, Post, Res } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import { Allow } from '../access/allow';
import type { RequestParameters } from '../http/parameters';
import { Sent } from '../http/route-arguments';
import { readChoices, sentList } from './requests';
import { TargetsService } from './targets.service';

@Controller('api/targets')
export class TargetsController {
  constructor(private readonly targets: TargetsService) {}

  @Post()
  @Allow('anyone')
  read(@Sent() parameters: RequestParameters, @Res() reply: FastifyReply): Promise<void> {
    return this.targets.sendReading(reply, sentList(parameters), readChoices(parameters));
  }

  @Post('text')
  @Allow('anyone')
  text(@Sent() parameters: RequestParameters, @Res() reply: FastifyReply): Promise<void> {
    return this.targets.sendText(reply, sentList(parameters), parameters.get('pick'));
  }
}
