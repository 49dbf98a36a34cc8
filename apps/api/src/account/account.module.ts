import { Module } from '@nestjs/common';
import { JSON_ERRORS } from '../http/error-documents';
import { ErrorsUnder } from '../http/error-formats';
import { AccountController } from './account.controller';
import { LoginController } from './login.controller';
import { SessionService } from './session.service';

/** Signing in and out, and a user's API tokens. */
@ErrorsUnder('api', JSON_ERRORS)
@Module({ controllers: [LoginController, AccountController], providers: [SessionService] })
export class AccountModule {}
