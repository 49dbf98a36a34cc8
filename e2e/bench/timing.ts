export type Work = (round: number) => Promise<unknown>;

export async function timed(work: () => Promise<unknown>) {
  const began = performance.now();
  await work();
  return performance.now() - began;
}

export function quantile(values: number[], share: number) {
  return values.toSorted((a, b) => a - b)[Math.floor(share * values.length)];
}

/** Runs each work in turn, round after round, and gives their medians in milliseconds. */
export async function alternately(works: Work[], rounds: number, warmUp = Math.ceil(rounds / 4)) {
  const times = works.map((): number[] => []);
  for (let round = 0; round < warmUp + rounds; round++)
    for (const [index, work] of works.entries()) times[index].push(await timed(() => work(round)));
  return times.map((all) => quantile(all.slice(warmUp), 0.5));
}

export function duration(milliseconds: number) {
  return milliseconds < 1000
    ? `${milliseconds.toPrecision(3)} ms`
    : `${(milliseconds / 1000).toPrecision(3)} s`;
}

/** A row of a Markdown table. */
export function printRow(...cells: (string | number)[]) {
  console.log(`| ${cells.join(' | ')} |`);
}

export function printRatio(work: string, [own, floor]: number[], aim: number) {
  printRow(
    work,
    duration(own),
    duration(floor),
    `${(own / floor).toFixed(2)}×`,
    `${aim}×${own / floor > aim ? ', missed' : ''}`,
  );
}
