/** `{ "refuse": "The handbook has no model for this" }` */
import { PifactorError } from "../errors.js";
import { act } from "../evaluator/steps.js";
import { sentence } from "../evaluator/variable.js";
import type { Calculation, Kind } from "../model/types.js";

export interface Refusal extends Calculation {
  kind: "refuse";
}

export const refuse: Kind<Refusal> = {
  compile: ({ refuse: reason = "" }, _site, owner) => ({
    kind: "refuse",
    isText: owner.type === "text",
    reads: [],
    describe: () => [`refused: ${reason}`],
    link: () =>
      act(() => {
        throw new PifactorError("not-applicable", sentence(reason), { factor: owner.name });
      }),
    trace: () => undefined,
  }),
};
