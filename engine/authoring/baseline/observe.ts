/** Works out one value of a part, and notes the cells that it reads. */
import {
  type Cell,
  type ChildPart,
  evaluateModel,
  type Inputs,
  type Lookup,
  type Model,
  type Node,
  PifactorError,
  type Register,
  type Value,
} from "../../core/index.js";
import { idOfCell, type TableCell } from "./cells.js";

export interface SamplePart {
  inputs: Inputs;
  children?: readonly ChildPart[];
}

interface Observed {
  /** For a refusal, "refused: " and its code. */
  value: Value;
  isRefused: boolean;
  /** By `cellId`, in the order of reading, those of inner models too. */
  cells: string[];
  /** The cell that the target itself is read from; of an interpolation, the last that has any weight. */
  source: TableCell | undefined;
}

/**
 * An input or a factor is worked out alone, without the model's limits. The rate is held to them, and so is "whole":
 * the rate, or `true` once the outputs of a model that has no rate are worked out.
 */
export function observe(model: Model, { inputs, children }: SamplePart, target: Node | "whole"): Observed {
  const cells: string[] = [];
  let source: TableCell | undefined;
  const onCell = (lookup: Lookup, cell: Cell, reader: Register): void => {
    cells.push(idOfCell({ lookup, cell }));
    if (target !== "whole" && reader === target.register) source = { lookup, cell };
  };
  const name = target === "whole" ? model.rate?.name : target.name;
  const omitsChecks = target !== "whole" && target !== model.rate;
  try {
    const only = name === undefined ? undefined : [name];
    const { outputs } = evaluateModel(model, inputs, { children, only, omitsChecks, onCell });
    return { value: name === undefined ? true : (outputs[name] as Value), isRefused: false, cells, source };
  } catch (error) {
    if (!(error instanceof PifactorError)) throw error;
    return { value: `refused: ${error.code}`, isRefused: true, cells, source };
  }
}
