import { Catalog, type Caller, type Metadata } from '@almagest/archive';
import { Injectable, type PipeTransform } from '@nestjs/common';
import { Who } from './caller';

/** A pipe, because Nest injects services into pipes but not into decorators. */
@Injectable()
class CatalogLookup implements PipeTransform {
  constructor(private readonly catalog: Catalog) {}

  transform(caller: Caller): Promise<Metadata> {
    return this.catalog.visibleTo(caller);
  }
}

/** Gives a route the `Metadata` of the tables that its caller may see. */
export function VisibleCatalog(): ParameterDecorator {
  return Who(CatalogLookup);
}
