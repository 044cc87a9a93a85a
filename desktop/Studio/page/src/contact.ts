/** The parts that a refusal names, in the board's words: links by their names, and the floor or a box as it is written. */
export function partsNamedIn(words: string | null | undefined): string[] {
  const pattern = /(?:Link (\S+) would touch|The (tool) would (?:enter|go below)) (?:link (\S+)|(the floor|keep-out box \d+))/;
  const found = pattern.exec(words ?? '');
  return found ? found.slice(1).filter(Boolean) : [];
}
