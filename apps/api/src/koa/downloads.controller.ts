import { Controller, Get, Res } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import { Allow } from '../access/allow';
import { readChoice, type RequestParameters } from '../http/parameters';
import { Sent } from '../http/route-arguments';
import { DownloadsService } from './downloads.service';
import { pastedValues } from './pasted-values';
import { readFrameName } from './requests';

@Controller('cgi-bin')
export class KoaDownloadsController {
  constructor(private readonly downloads: DownloadsService) {}

  @Get('getKOA/nph-getKOA')
  @Allow('anyone')
  file(@Res() reply: FastifyReply): Promise<void> {
    return this.downloads.answerWithFile(reply, pastedValues(reply.request.url, 'filehand'));
  }

  @Get('KoaAPI/nph-getCaliblist')
  @Allow('anyone')
  calibrations(@Sent() parameters: RequestParameters, @Res() reply: FastifyReply): Promise<void> {
    const asIpac = readChoice(parameters, 'format', ['JSON', 'IPAC']) === 'IPAC';
    return this.downloads.answerWithCalibrations(reply, readFrameName(reply.request), asIpac);
  }

  @Get('KoaAPI/nph-getL1list')
  @Allow('anyone')
  products(@Res() reply: FastifyReply): Promise<void> {
    return this.downloads.answerWithProducts(reply, readFrameName(reply.request));
  }

  @Get('KoaAPI/nph-dnloadL1data')
  @Allow('anyone')
  product(@Res() reply: FastifyReply): Promise<void> {
    const { request } = reply;
    const filehands = pastedValues(request.url, 'filehand');
    return this.downloads.answerWithProduct(reply, readFrameName(request), filehands);
  }
}
