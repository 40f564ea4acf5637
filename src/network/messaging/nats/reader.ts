// Cuts a server's stream into messages where it lies, so that a payload is copied once: into its receiver's array.

const LEAST_ROOM = 2 ** 16;
const FIRST_CAPACITY = 2 ** 18;
const [LINE_FEED, LETTER_M, LETTER_H] = Buffer.from("\nMH");

export interface StreamListener {
  /** `data` is overwritten once this returns. */
  onMessage(subscription: number, reply: string, data: Buffer): void;
  /** Any line that does not start a message, such as PING. */
  onLine(line: Buffer): void;
}

export class StreamReader {
  private buffer = Buffer.allocUnsafeSlow(FIRST_CAPACITY);
  /** What has been read and not yet passed on. */
  private start = 0;
  private end = 0;
  /** The length of the message at `start`, with its line, once that is known. */
  private needed = 0;

  constructor(private readonly listener: StreamListener) {}

  /** Where the next bytes are to be put. */
  room(): Buffer {
    const { buffer, start, end } = this;
    const wanted = Math.max(this.needed, end - start) + LEAST_ROOM;
    if (start === end || start + wanted > buffer.length) {
      if (wanted > buffer.length) this.buffer = Buffer.allocUnsafeSlow(2 * wanted);
      this.end = buffer.copy(this.buffer, 0, start, end);
      this.start = 0;
    }
    return this.buffer.subarray(this.end);
  }

  /** Takes the bytes that have been put in the room. */
  advance(count: number): void {
    this.end += count;
    while (this.end - this.start >= Math.max(this.needed, 1) && this.takeNext());
  }

  /** Takes bytes that lie elsewhere. */
  write(bytes: Buffer): void {
    for (let taken = 0; taken < bytes.length; ) {
      const count = bytes.copy(this.room(), 0, taken);
      taken += count;
      this.advance(count);
    }
  }

  /** Returns false if more bytes must come first. */
  private takeNext(): boolean {
    const { buffer, start, end } = this;
    const lineEnd = buffer.indexOf(LINE_FEED, start) + 1;
    if (lineEnd === 0 || lineEnd > end) return false;
    const hasHeaders = buffer[start] === LETTER_H;
    if (!hasHeaders && buffer[start] !== LETTER_M) {
      this.start = lineEnd;
      this.listener.onLine(Buffer.from(buffer.subarray(start, lineEnd)));
      return true;
    }
    // MSG subject subscription [reply] bytes, or HMSG with the headers' bytes before the total.
    const words = buffer.toString("latin1", start, lineEnd - 2).split(" ");
    const dataEnd = lineEnd + Number(words.pop());
    const dataStart = lineEnd + (hasHeaders ? Number(words.pop()) : 0);
    this.needed = dataEnd + 2 - start;
    if (start + this.needed > end) return false;
    this.start += this.needed;
    this.needed = 0;
    this.listener.onMessage(Number(words[2]), words[3] ?? "", buffer.subarray(dataStart, dataEnd));
    return true;
  }
}
