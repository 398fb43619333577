import { hasStrayBytes, inOtherEncoding } from '../../host/stray-bytes.ts';

/**
 * "lib.php has it in UTF-8, and here it is in Latin-1", for a name or path that is there in another encoding or Unicode form. They look the same.
 * @param holderOf what has the other spelling, if anything does
 */
export function encodingClash(text: string, holderOf: (other: string) => string | undefined): string | undefined {
  const [composed, decomposed] = [text.normalize('NFC'), text.normalize('NFD')];
  const twin = [composed, decomposed].filter((form) => form !== text).map(holderOf).find(Boolean);
  if (twin) return `${twin} has its accents ${text === composed ? 'as separate characters' : 'joined to their letters'}, and PHP compares the bytes`;
  const other = inOtherEncoding(text);
  const holder = other === text ? undefined : holderOf(other);
  const [there, here] = hasStrayBytes(text) ? ['UTF-8', 'Latin-1'] : ['Latin-1', 'UTF-8'];
  return holder && `${holder} has it in ${there}, here it is in ${here}, and PHP compares the bytes`;
}
