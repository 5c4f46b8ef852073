/** Numbers each distinct text of a model, so that evaluation handles numbers alone. */
import { foldKey } from "../table/keys.js";

export class Symbols {
  /** As first written. */
  readonly texts: string[] = [];
  private readonly numbers = new Map<string, number>();

  find(text: string): number | undefined {
    return this.numbers.get(text) ?? this.numbers.get(foldKey(text));
  }

  add(text: string): number {
    const number = this.find(text) ?? this.texts.push(text) - 1;
    this.numbers.set(text, number).set(foldKey(text), number);
    return number;
  }
}
