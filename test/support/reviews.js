const placeOf = ({ code, location }) => `${code} ${location.start}`;
/** The same before and after an edit that moves it. */
const gistOf = ({ code, message }) => `${code} ${message.replace(/\d+/g, '')}`;

/** Holds a review of an edited file against the file's findings from before the edit, and against those of all walks after it. */
export function compareReview({ diagnostics, isComplete }, before, after) {
  const [wasThere, isShown, isFinal] = [[before, gistOf], [diagnostics, placeOf], [after, placeOf]]
    .map(([all, keyOf]) => (one) => all.some((other) => keyOf(other) === keyOf(one)));
  const [extra, lacking] = [diagnostics.filter((one) => !isFinal(one)), after.filter((one) => !isShown(one))];
  return {
    /** New in the review, and gone again after all walks. */
    takenBack: extra.filter((one) => !wasThere(one)),
    /** The editor drops it, and then shows it again. */
    flickering: isComplete ? lacking.filter(wasThere) : [],
    late: lacking.filter((one) => !wasThere(one)),
  };
}
