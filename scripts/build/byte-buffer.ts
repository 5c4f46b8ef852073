/** As much of Node's Buffer as csv-parse uses on UTF-8 text. The polyfill in its own browser build is 8 kB gzipped. */
const encoder = new TextEncoder();
const decoder = new TextDecoder("utf-8", { ignoreBOM: true });

class Bytes extends Uint8Array {
  copy(target: Uint8Array, at = 0, start = 0, end = this.length): void {
    target.set(this.subarray(start, Math.min(end, start + target.length - at)), at);
  }

  override toString(_encoding?: string, start = 0, end = this.length): string {
    return decoder.decode(new Uint8Array(this.buffer, this.byteOffset + start, end - start));
  }
}

function concat(list: readonly Uint8Array[]): Bytes {
  const whole = new Bytes(list.reduce((sum, { length }) => sum + length, 0));
  let at = 0;
  for (const bytes of list) {
    whole.set(bytes, at);
    at += bytes.length;
  }
  return whole;
}

function compare(a: Uint8Array, b: Uint8Array): number {
  const index = a.findIndex((byte, at) => byte !== b[at]);
  return Math.sign(index < 0 ? a.length - b.length : (a[index] as number) - (b[index] ?? -1));
}

export const Buffer = {
  allocUnsafe: (size: number): Bytes => new Bytes(size),
  from: (value: string | ArrayLike<number>): Bytes =>
    new Bytes(typeof value === "string" ? encoder.encode(value) : value),
  isBuffer: (value: unknown): boolean => value instanceof Bytes,
  concat,
  compare,
};
