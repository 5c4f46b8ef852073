/** Shortens a flat program by joining pairs of instructions. Choosing an instruction costs more than most arithmetic. */
import { FLAT_OP, JUMPS } from "./linked.js";
import { OP } from "./program.js";

type Instruction = [operation: number, target: number, a: number, b: number];

const JUMP_UNLESS = new Map<number, number>([
  [OP.less, FLAT_OP.jumpUnlessLess],
  [OP.lessOrEqual, FLAT_OP.jumpUnlessLessOrEqual],
  [OP.equal, FLAT_OP.jumpUnlessEqual],
]);
const ARITHMETIC: number[] = [OP.multiply, OP.divide, OP.add, OP.subtract, OP.power, OP.exp, OP.call];

/** `unchecked` lists the registers that the caller must now find finite after a run. A temporary is read only once. */
export function tighten(code: readonly number[]): { code: number[]; unchecked: number[] } {
  const written = Array.from(
    { length: code.length / 4 },
    (_, index) => code.slice(index * 4, index * 4 + 4) as Instruction,
  );
  const landings = new Set(written.filter(([operation]) => JUMPS.includes(operation)).map(([, target]) => target / 4));
  const kept: Instruction[] = [];
  const unchecked = new Set<number>();
  const addresses = written.map((instruction, index) => {
    const address = kept.length * 4;
    const [operation, target, a] = instruction;
    const last = kept.at(-1);
    const isPair = last !== undefined && last[1] === a && !landings.has(index) && !unchecked.has(a);
    if (isPair && operation === OP.jumpIfFalse && JUMP_UNLESS.has(last[0]))
      last.splice(0, 2, JUMP_UNLESS.get(last[0]) as number, target);
    else if (isPair && operation === FLAT_OP.copyIfFinite && ARITHMETIC.includes(last[0])) {
      last[1] = target;
      unchecked.add(target);
    } else kept.push(instruction);
    return address;
  });
  for (const instruction of kept)
    if (JUMPS.includes(instruction[0])) instruction[1] = addresses[instruction[1] / 4] as number;
  return { code: kept.flat(), unchecked: [...unchecked] };
}
