import { Controller, Get, Res } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import { Allow } from '../access/allow';
import { required, type RequestParameters } from '../http/parameters';
import { Sent } from '../http/route-arguments';
import { ImagesService } from './images.service';
import { readPixelsRequest } from './pixel-window';

@Controller('api/images')
export class ImagesController {
  constructor(private readonly images: ImagesService) {}

  @Get()
  @Allow('anyone')
  list(@Sent() parameters: RequestParameters, @Res() reply: FastifyReply): Promise<void> {
    return this.images.answerWithImages(reply, required(parameters.get('id'), 'ID'));
  }

  @Get('pixels')
  @Allow('anyone')
  pixels(@Sent() parameters: RequestParameters, @Res() reply: FastifyReply): Promise<void> {
    return this.images.answerWithPixels(reply, readPixelsRequest(parameters));
  }
}
