// Where two versions of a sentence differ, word by word.

/** Gives each as an excerpt, with spans over the words outside their longest common subsequence. */
export function differences(one, other) {
  const [ours, theirs] = [one.split(" "), other.split(" ")];
  const common = [...ours, null].map(() => new Uint16Array(theirs.length + 1));
  for (let i = ours.length - 1; i >= 0; i--) {
    for (let j = theirs.length - 1; j >= 0; j--) {
      common[i][j] = ours[i] === theirs[j] ? common[i + 1][j + 1] + 1 : Math.max(common[i + 1][j], common[i][j + 1]);
    }
  }
  const kept = [new Set(), new Set()];
  for (let i = 0, j = 0; i < ours.length && j < theirs.length;) {
    if (ours[i] === theirs[j]) [i++, j++].forEach((place, side) => kept[side].add(place));
    else if (common[i + 1][j] >= common[i][j + 1]) i++;
    else j++;
  }
  return [excerpt(ours, kept[0]), excerpt(theirs, kept[1])];
}

function excerpt(words, kept) {
  const spans = [];
  let start = 0;
  words.forEach((word, place) => {
    const end = start + [...word].length;
    if (!kept.has(place)) spans.push([spans.at(-1)?.[1] === start - 1 ? spans.pop()[0] : start, end]);
    start = end + 1;
  });
  return { text: words.join(" "), spans };
}
