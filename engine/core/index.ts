/** The interpreter: expressions, tables, models and the handbook. It is pure, and knows no file, list or flag. */

export { AJV_OPTIONS } from "./ajv.js";
export { Catalog, type TableSource } from "./catalog.js";
export { groupBy, sum } from "./collections.js";
export { at, PifactorError, type Place, type Problem, toProblem, toProblems } from "./errors.js";
export { type Handbook, type HandbookIdentity, identityOf, openHandbook } from "./handbook.js";
export { lazily } from "./lazily.js";
export { findNode, isNestedName, stateInputs } from "./model/bind.js";
export { inspectModel } from "./model/compile.js";
export { type Declared, declarationsOf } from "./model/declarations.js";
export {
  describeDefinition,
  type InputDescription,
  type ModelDescription,
  type ModelSummary,
} from "./model/describe.js";
export { begin, evaluateModel, finish, rateNodeOf, solveRate } from "./model/evaluate.js";
export { Evaluation } from "./model/evaluation.js";
export { dependenciesOf, reachedFrom } from "./model/graph.js";
export { assumptionRefused } from "./model/refusals.js";
export type {
  Assumption,
  Caution,
  ChildPart,
  EvaluateOptions,
  Inputs,
  Result,
  Trace,
  TraceCell,
  TracePart,
  TraceStep,
  TraceTable,
} from "./model/result.js";
export { Recorder, withoutUndefined } from "./model/trace.js";
export type { Check, Definition, Library, Model, Node, TableRead, Term } from "./model/types.js";
export { checkRange, describeRange, formatValue, readNumeric, sentence, unknownChoice } from "./model/values.js";
export { type DecimalMark, formatNumber, readNumber, roundingOf, splitNumber, withDecimalPoint } from "./numbers.js";
export type { HandbookFiles, JsonDocument, JsonPath, PackFile } from "./pack.js";
export type { Sheet, SheetRow } from "./sheet.js";
export {
  AMBIENT,
  type CellNoteSpec,
  type DefinitionFields,
  ENVIRONMENT,
  type Evidence,
  type ExampleSpec,
  type FunctionSpec,
  type InputSpec,
  LABEL_COLUMNS,
  LIST_COLUMNS,
  type ManifestSpec,
  type ModelSpec,
  type RestatementSpec,
  type SharedSpec,
  type TableSourceSpec,
  type Value,
} from "./spec.js";
export { advise, listSome, nearest, quote } from "./suggest.js";
export type { Reading } from "./table/interpolate.js";
export {
  alternativesOf,
  contains,
  foldKey,
  type Interval,
  looksLikeInterval,
  readInterval,
  readTruth,
} from "./table/keys.js";
export { type Cell, findCell, type Lookup } from "./table/lookup.js";
export { columnOf, findColumn, noteCoversRow, type Table } from "./table/table.js";
export { conversion, readQuantity } from "./units.js";
export { refuseIfAny, schemaProblems, validate } from "./validators.js";
