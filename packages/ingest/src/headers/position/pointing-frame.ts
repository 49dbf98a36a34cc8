import { APPARENT, frameMentioned, ICRS, readFrameName } from '@almagest/sky';
import type { Keywords } from '../keywords';
import type { PointingKeywords } from './pointing-keywords';

export interface PointingFrame {
  readonly name: string;
  /** Why it may be another. */
  readonly doubt?: string | undefined;
  /** The frame that EQUINOX gives instead. Another pair of keywords may show it to be right. */
  readonly rival?: string | undefined;
}

/** The frame of a pair of keywords, from their names, the header's other keywords and their comment. */
export function frameOfPointing(keywords: Keywords, pair: PointingKeywords): PointingFrame {
  if (pair.frame) return { name: pair.frame };
  if (/LON/.test(pair.ra))
    return { name: ICRS, doubt: `${pair.ra} names no frame, and was read as a right ascension` };
  const frameIn = (keyword: string): string | undefined =>
    readFrameName(String(keywords.number(keyword) ?? keywords.text(keyword)));
  const own = pair.equinox?.map(frameIn).find(Boolean);
  if (own) return { name: own };

  const systemKeyword = keywords.text('RADESYS') ? 'RADESYS' : 'RADECSYS';
  const system = keywords.text(systemKeyword)?.toUpperCase();
  if (system === 'GAPPT' || system === 'APPARENT') return { name: APPARENT };
  const commented = frameMentioned(keywords.comment(pair.ra));
  const [equinox, epoch] = [frameIn('EQUINOX'), frameIn('EPOCH')];
  // EQUINOX may be meant for the WCS alone.
  if (/\bj ?now\b|of date|\bapparent\b/i.test(keywords.comment(pair.ra)))
    return equinox && equinox !== APPARENT
      ? {
          name: APPARENT,
          rival: equinox,
          doubt: `the comment of ${pair.ra} says that it is an apparent place, but ${keywords.quote('EQUINOX')}`,
        }
      : { name: APPARENT };

  if (equinox && equinox !== ICRS && system === ICRS)
    return {
      name: ICRS,
      doubt: `${keywords.quote(systemKeyword)} was used, and not ${keywords.quote('EQUINOX')}`,
    };
  if (equinox)
    return {
      name: equinox,
      doubt:
        commented && commented !== equinox
          ? `${keywords.quote('EQUINOX')} was used, although the comment of ${pair.ra} says ${commented}`
          : undefined,
    };
  if (system === ICRS || commented) return { name: commented ?? ICRS };
  // EPOCH is the older name of EQUINOX, but some headers put the date of the observation there.
  if (epoch)
    return {
      name: epoch,
      doubt: epoch.includes('.')
        ? `${keywords.quote('EPOCH')} was taken for the equinox`
        : undefined,
    };
  const unread = ['EQUINOX', 'EPOCH'].find((keyword) => keywords.text(keyword));
  return {
    name: system?.startsWith('FK4') ? 'B1950' : ICRS,
    doubt: unread && `${keywords.quote(unread)} is no equinox`,
  };
}
