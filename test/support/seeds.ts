/** `count` seeds in a row. */
export const seeds = (count: number, first = 1) => Array.from({ length: count }, (_, k) => first + k);

/** Tries every seed, and lists each that gave a fault or threw, so that one failure does not hide the others. */
export async function faultsOver(
  all: number[],
  faultOf: (seed: number) => string | undefined | Promise<string | undefined>,
): Promise<string[]> {
  const faults: string[] = [];
  for (const seed of all) {
    try {
      const fault = await faultOf(seed);
      if (fault) faults.push(`seed ${seed}: ${fault}`);
    } catch (error) {
      faults.push(`seed ${seed}: ${error}`);
    }
  }
  return faults;
}
