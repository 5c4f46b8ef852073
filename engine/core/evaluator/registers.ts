/** A register holds one number. Text is held as the number of a symbol. */
import { foldKey } from "../table/keys.js";

export class Register {
  /** Starting with NaN makes V8 keep the field as a float, and update it in place. */
  value = Number.NaN;

  constructor(value = 0) {
    this.value = value;
  }
}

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
