// What the routes for passwords and members give. Both sides compile against this file.

/** A program's members, as its PI sees them. */
export interface Team {
  readonly program: string;
  readonly members: readonly { readonly name: string; readonly isPi: boolean }[];
}
