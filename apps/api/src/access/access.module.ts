import { Module, type OnModuleInit, type Type } from '@nestjs/common';
import { PATH_METADATA } from '@nestjs/common/constants';
import { APP_GUARD, DiscoveryModule, DiscoveryService, MetadataScanner } from '@nestjs/core';
import { AccessGuard } from './access.guard';
import { audienceOf } from './allow';

/** Guards the routes of all modules, and stops the start if one does not say who may call it. */
@Module({
  imports: [DiscoveryModule],
  providers: [{ provide: APP_GUARD, useClass: AccessGuard }],
})
export class AccessModule implements OnModuleInit {
  constructor(
    private readonly discovery: DiscoveryService,
    private readonly scanner: MetadataScanner,
  ) {}

  onModuleInit(): void {
    const undeclared = this.discovery
      .getControllers()
      .flatMap(({ metatype }) => this.undeclaredRoutes(metatype as Type));
    if (undeclared.length > 0)
      throw new Error(`Say with @Allow who may call ${undeclared.join(', ')}.`);
  }

  private undeclaredRoutes(controller: Type): string[] {
    const methods = controller.prototype as Record<string, object>;
    return this.scanner.getAllMethodNames(methods).flatMap((name) => {
      const method = methods[name];
      const isRoute = method !== undefined && Reflect.hasMetadata(PATH_METADATA, method);
      return isRoute && audienceOf(method) === undefined ? `${controller.name}.${name}` : [];
    });
  }
}
