import { Module } from '@nestjs/common';
import { AccountModule } from '../account/account.module';
import { FilesModule } from '../files/files.module';
import { ErrorsUnder } from '../http/error-formats';
import { KoaDownloadsController } from './downloads.controller';
import { DownloadsService } from './downloads.service';
import { Frames } from './frames';
import { KoaLoginController } from './login.controller';
import { KOA_ERRORS } from './replies';
import { KoaSearchController } from './search.controller';

/** The routes under /cgi-bin that PyKOA calls. */
@ErrorsUnder('cgi-bin', KOA_ERRORS)
@Module({
  imports: [AccountModule, FilesModule],
  controllers: [KoaLoginController, KoaSearchController, KoaDownloadsController],
  providers: [DownloadsService, Frames],
})
export class KoaModule {}
