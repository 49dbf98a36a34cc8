import { randomBytes, scrypt, timingSafeEqual } from 'node:crypto';
import { invalid } from '../errors';

/** One of OWASP's settings for scrypt: 32 MB for each hash. A hash records its own. */
const COST = [2 ** 15, 8, 3] as const;
const [MIN_LENGTH, MAX_LENGTH] = [10, 1024];

function derive(password: string, salt: string, [N, r, p]: readonly number[]): Promise<Buffer> {
  return new Promise((resolve, reject) =>
    // Keyboards differ in how they compose accents.
    scrypt(password.normalize('NFKC'), salt, 32, { N, r, p, maxmem: 2 ** 28 }, (error, key) =>
      error ? reject(error) : resolve(key),
    ),
  );
}

export async function hashPassword(password: string): Promise<string> {
  if (password.length < MIN_LENGTH || password.length > MAX_LENGTH)
    throw invalid(`A password must have from ${MIN_LENGTH} to ${MAX_LENGTH} characters.`);
  const salt = randomBytes(16).toString('hex');
  const key = await derive(password, salt, COST);
  return ['scrypt', COST.join(','), salt, key.toString('hex')].join('$');
}

/** Without a hash it takes just as long, so that the time does not tell who has an account. */
export async function matchesHash(password: string, hash: string | undefined): Promise<boolean> {
  const [, cost = COST.join(','), salt = '', key] = hash?.split('$') ?? [];
  const derived = await derive(password, salt, cost.split(',').map(Number));
  return key !== undefined && timingSafeEqual(derived, Buffer.from(key, 'hex'));
}
