// The SQL that translated queries call. Every routine is immutable, so that PostgreSQL works out
// a constant shape or date once, while it plans, and can then use an index.

const TRAITS = 'IMMUTABLE PARALLEL SAFE';

/** One expression. It is not declared STRICT, which would keep PostgreSQL from inlining it. */
export function expression(signature: string, returns: string, body: string): string {
  return `CREATE OR REPLACE FUNCTION adql.${signature} RETURNS ${returns} LANGUAGE sql ${TRAITS} AS $$ SELECT ${body} $$;`;
}

/** A PL/pgSQL block. By default a NULL argument gives NULL without running it. */
export function procedure(
  signature: string,
  returns: string,
  body: string,
  options = 'STRICT',
): string {
  return `CREATE OR REPLACE FUNCTION adql.${signature} RETURNS ${returns} LANGUAGE plpgsql ${TRAITS} ${options} AS $$ ${body} $$;`;
}

/** A statement that fails with a message for the user; `%` stands for each value. */
export function refuse(message: string, ...values: string[]): string {
  return `RAISE invalid_parameter_value USING MESSAGE = format('${message.replaceAll('%', '%s')}'${values.map((value) => `, ${value}`).join('')});`;
}
