/** Encodes text as it comes, so that no long chain of strings outlives the young generation. */
export class TextBuffer {
  private buffer = Buffer.allocUnsafeSlow(1024);
  private length = 0;

  append(text: string): void {
    const most = this.length + 3 * text.length;
    if (most > this.buffer.length) {
      const larger = Buffer.allocUnsafeSlow(4 * most);
      this.buffer.copy(larger, 0, 0, this.length);
      this.buffer = larger;
    }
    this.length += this.buffer.write(text, this.length);
  }

  bytes(): Uint8Array<ArrayBuffer> {
    return new Uint8Array(this.buffer.buffer, 0, this.length);
  }
}
