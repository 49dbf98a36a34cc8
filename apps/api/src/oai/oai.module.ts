import { Module } from '@nestjs/common';
import { ErrorsUnder, type ErrorFormat } from '../http/error-formats';
import { OaiController } from './oai.controller';
import { RegistryService } from './registry.service';

/** OAI-PMH leaves to HTTP whatever is not the harvester's mistake. */
const TEXT_ERRORS: ErrorFormat = {
  mediaType: 'text/plain; charset=utf-8',
  write: ({ message }) => `${message}\n`,
};

/** A publishing registry of the Virtual Observatory, which other registries harvest by OAI-PMH. */
@ErrorsUnder('oai', TEXT_ERRORS)
@Module({ controllers: [OaiController], providers: [RegistryService] })
export class OaiModule {}
