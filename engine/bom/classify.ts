/** From what a line says to its kind, and to the handbook's model and inputs for that. What is guessed is an assumption. */
import { type DecimalMark, type Handbook, PifactorError, type Problem, toProblem } from "../core/index.js";
import type { Part } from "../parts/index.js";
import { Facts, type KnownLine } from "./facts.js";
import type { PartKind } from "./kinds.js";
import { type Land, landOf } from "./land.js";
import { unitsIn } from "./quantities.js";
import { citeHit, type LineFields, wordsOf } from "./rule-set.js";
import type { BomRules } from "./rules.js";
import { toModelled } from "./settings.js";
import { weigh } from "./weigh.js";

const ADVICE = "Give it a model or a vendor's FIT in a --library file, or leave it out with --skip.";

interface Classified {
  part: Part;
  land: Land;
  /** Why it may be wrong to skip the part. */
  doubt?: string | undefined;
  /** Where a column of ratings says something else than the rest of the line. */
  clashes?: string[];
}

type Cells = Pick<KnownLine, "texts" | "words" | "statedPins">;

function unrated(code: string, cause: string): Problem {
  return { severity: "error", code, message: `${cause}. ${ADVICE}` };
}

export class Classifier {
  private readonly known = new Map<string, Classified>();

  constructor(
    private readonly handbook: Handbook,
    private readonly rules: BomRules,
    private readonly decimal: DecimalMark,
  ) {}

  /** The line as a part of this kind. `doubt` is why the kind is a guess. */
  private treat(kind: PartKind, cells: Cells, doubt?: string): Classified {
    const { family, treatment } = kind;
    const { pins: countedPins, mounting } = landOf(this.rules, kind, cells.texts);
    const land = { pins: cells.statedPins ?? countedPins ?? kind.pins, mounting };
    if (treatment?.skip) return { part: { family, skip: treatment.skip }, land };
    if (!treatment?.model) {
      const reason = treatment?.reason ?? `The handbook ${this.handbook.id} has no model for the kind ${kind.name}`;
      return { part: { family, problem: unrated("no-model", reason) }, land };
    }
    try {
      const model = this.handbook.catalog.model(treatment.model);
      const facts = new Facts(this.rules, { ...cells, kind, countedPins, decimal: this.decimal });
      const settings = facts.settingsFor(model, treatment.settings);
      const standIn = [treatment.standIn, doubt].filter(Boolean).join(". ");
      const clashes = settings.flatMap(({ clash }) => clash ?? []);
      return { part: { family, ...toModelled(model.id, settings, standIn) }, land, clashes };
    } catch (error) {
      const isOfTable = error instanceof PifactorError && error.code === "unknown-model";
      return { part: { family, problem: toProblem(error, isOfTable ? treatment.source : {}) }, land };
    }
  }

  private decide(texts: LineFields, statedPins: number | undefined): Classified {
    const cells = { texts, statedPins, words: { ...wordsOf(texts), unit: texts.value?.map(unitsIn) ?? [] } };
    const verdict = weigh(this.rules, cells.words, () => texts.description?.map(unitsIn) ?? []);
    if (verdict === undefined) {
      const problem = unrated("unknown-part", "Nothing in the line tells what kind of part it is");
      return {
        part: { family: "other", rule: "no rule matches", problem },
        land: { pins: statedPins, mounting: undefined },
      };
    }
    const { kind, clues, weight } = verdict;
    const treated = this.treat(kind, cells, verdict.doubt);
    const part = { ...treated.part, rule: `${kind.name}: ${clues.map(citeHit).join("; ")}` };
    if (part.skip !== undefined) {
      const isSure = weight >= this.rules.weights["sure-skip"] && clues[0].field === "prefix";
      return { ...treated, part, doubt: isSure ? undefined : verdict.doubt };
    }
    const doubt = verdict.doubt ?? kind.doubt;
    if (doubt === "") return { ...treated, part };
    const rival = verdict.rival ?? this.rules.kinds.get(kind.or);
    const alternative = rival && { kind: rival.name, part: this.treat(rival, cells).part };
    return { ...treated, part: { ...part, doubt, alternative } };
  }

  /** `texts` are the cells as written. Lines that are alike share one answer. */
  classify(texts: LineFields, statedPins: number | undefined): Classified {
    const key = JSON.stringify([texts, statedPins]);
    const classified = this.known.get(key) ?? this.decide(texts, statedPins);
    this.known.set(key, classified);
    return classified;
  }
}
