/** A character that passes the test, or any number of them. */
export interface Piece {
  accepts(character: string): boolean;
  repeats?: boolean;
}

export function literally(text: string): Piece[] {
  return [...text].map((expected) => ({ accepts: (character) => character === expected }));
}

/**
 * Follows all ways through the pieces at once, so it takes at most their number times the text's length. A regular
 * expression tries the ways in turn, and each further `*` multiplies its time.
 */
export function matchesPieces(pieces: readonly Piece[], text: string): boolean {
  const reach = (places: Set<number>, place: number): void => {
    for (let next = place; !places.has(next); next++) {
      places.add(next);
      if (!pieces[next]?.repeats) break;
    }
  };
  let places = new Set<number>();
  reach(places, 0);
  for (const character of text) {
    const following = new Set<number>();
    for (const place of places) if (pieces[place]?.accepts(character)) reach(following, pieces[place].repeats ? place : place + 1);
    if (following.size === 0) return false;
    places = following;
  }
  return places.has(pieces.length);
}
