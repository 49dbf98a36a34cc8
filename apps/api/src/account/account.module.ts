import { Module } from '@nestjs/common';
import { JSON_ERRORS } from '../http/error-documents';
import { ErrorsUnder } from '../http/error-formats';
import { AccountController } from './account.controller';
import { LoginController } from './login.controller';
import { MembersController } from './members.controller';
import { PasswordController } from './password.controller';
import { SessionService } from './session.service';

/** Signing in and out, passwords, API tokens, and the members of a PI's programs. */
@ErrorsUnder('api', JSON_ERRORS)
@Module({
  controllers: [LoginController, AccountController, PasswordController, MembersController],
  providers: [SessionService],
  exports: [SessionService],
})
export class AccountModule {}
