/** A handbook's files as the core sees them. Whoever supplies them does the reading and decoding. */
import type { Place, Problem } from "./errors.js";
import type { Sheet } from "./sheet.js";

export type JsonPath = readonly (string | number)[];

export interface JsonDocument<T = unknown> {
  file: string;
  value: T;
  /** The line of the deepest part of `path` that exists. */
  placeOf(path: JsonPath): Place;
}

/** A place in a JSON file. Its line is looked up only when a message needs it. */
export class Site {
  constructor(
    readonly document: JsonDocument,
    readonly path: JsonPath = [],
  ) {}

  at(...steps: JsonPath): Site {
    return new Site(this.document, [...this.path, ...steps]);
  }

  readonly place = (): Place => this.document.placeOf(this.path);
}

export interface PackFile {
  /** As messages and traces show it. */
  path: string;
  /** 0 for the handbook's own files, 1 for those of the handbook that it extends, and so on. */
  depth: number;
  /** Its folder, if the handbook at that depth borrows it. */
  borrowedFrom?: string;
  /** The hash of its canonical form, where that is known without parsing the file. */
  knownHash?(): string | undefined;
  text(): string;
  json(): JsonDocument;
  sheet(): Sheet;
}

/** What the program around the core has to say of names. */
export interface Conventions {
  /** In lower case. No input or factor may have one of these. */
  reservedNames: readonly string[];
  /** For some inputs, where a user can state them, to follow "State it". */
  whereToState: ReadonlyMap<string, string>;
}

export interface HandbookFiles {
  /** By lower-case name without the handbook's id, such as `tables/fan-base.csv`. Inherited files are included. */
  files: ReadonlyMap<string, PackFile>;
  /** The handbook's own manifest first, then those of the handbooks that it extends. */
  manifests: readonly JsonDocument[];
  conventions: Conventions;
  digest(): string;
  /** Warnings of files that lie among these and are not read, or whose encoding is a guess. */
  problems(): Problem[];
}
